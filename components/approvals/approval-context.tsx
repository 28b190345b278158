import type { ReactNode } from "react";
import { CallDetails } from "../calls/call-details";
import { RiskBadge } from "../calls/risk-badge";
import { Callout } from "../ui/callout";
import { Fact, Facts } from "../ui/facts";
import type { ApprovalContent } from "./approval";

type Call = NonNullable<ApprovalContent["call"]>;

function describeRead({ datasets, fields, rooms }: Call["read"]): string {
  const counted = datasets.filter((dataset) => !fields.some((field) => field.startsWith(`${dataset}.`)));
  return [
    ...fields,
    ...counted.map((dataset) => `the number of rows in ${dataset}`),
    ...rooms.map(({ title }) => `the room “${title}”`),
  ].join(", ");
}

/** The exact call that waits, and what led up to it. */
export function ApprovalContext({ tool, reasons, call }: { tool: string; reasons: string[]; call: Call }): ReactNode {
  const { question, version, risk, earlier, read } = call;
  return (
    <>
      <Facts>
        <Fact name="Asked">
          <p dir="auto" className="whitespace-pre-wrap">
            {question}
          </p>
        </Fact>
        <Fact name="Why">{reasons.join(" ")}</Fact>
        <Fact name="Tool">
          {tool}, version {version} <RiskBadge risk={risk} />
        </Fact>
      </Facts>
      <CallDetails call={call} />
      <Facts>
        <Fact name="Before">
          {earlier.length === 0 ? (
            "This is the run’s first call."
          ) : (
            <ol className="flex list-inside list-decimal flex-col gap-1 marker:text-muted">
              {earlier.map(({ summary, state }, at) => (
                <li key={at}>
                  {summary} {state !== "done" && <span className="text-warning">({state})</span>}
                </li>
              ))}
            </ol>
          )}
        </Fact>
        <Fact name="Has read">{describeRead(read)}</Fact>
      </Facts>
      {read.untrusted && (
        <Callout tone="warning" title="This run has read untrusted outside content">
          That may have steered it. Check that the call is what was asked for.
        </Callout>
      )}
    </>
  );
}
