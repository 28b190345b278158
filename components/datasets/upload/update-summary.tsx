import type { ReactNode } from "react";
import { describeEffect, groupChanges, type UpdatePlan } from "@/lib/data/dataset-update";
import { FieldBadges } from "../../signing/field-badges";
import { Fact, Facts } from "../../ui/facts";

const NOTES: Record<string, string> = {
  Widen: "Whole numbers become decimals, and dates become dates with times.",
  "Not in file": "Empty in the new rows.",
  New: "Yours alone until you grant them.",
  Go: "Their values are deleted, and open requests for them are closed.",
};

const LIVE_NOTES: Record<string, string> = { ...NOTES, Go: "Open requests for them are closed." };

/** What a newer file, or a live table's change, does to a dataset's fields and grants. */
export function UpdateSummary({ plan, isLive = false }: { plan: UpdatePlan; isLive?: boolean }): ReactNode {
  const notes = isLive ? LIVE_NOTES : NOTES;
  return (
    <div role="group" aria-label="What changes" className="card p-4">
      <Facts>
        {groupChanges(plan).map(({ heading, fields }) => (
          <Fact key={heading} name={heading}>
            <FieldBadges ids={fields.map(({ id }) => id)} fields={fields} />
            {heading in notes && <p className="mt-1 text-[13px] text-muted">{notes[heading]}</p>}
          </Fact>
        ))}
        <Fact name="Grants">
          {plan.grants.map((grant) => (
            <p key={grant.id}>{describeEffect(grant)}</p>
          ))}
          <p>
            {plan.grants.length > 0 ? "Any other grant" : "Each grant"} stays as it is
            {isLive ? "." : ", and reaches the new rows in its scope."}
          </p>
        </Fact>
      </Facts>
    </div>
  );
}
