import type { ReactNode } from "react";
import { Callout } from "../../ui/callout";

/** What was left out of an outside table, and why. */
export function SurveyNotes({ warnings }: { warnings: string[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <Callout tone="warning">
      {warnings.map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
    </Callout>
  );
}
