import type { ReactNode } from "react";
import { CallDetails } from "../calls/call-details";
import { WaitProgress } from "../calls/wait-progress";
import { Badge } from "../ui/badge";
import { Callout } from "../ui/callout";
import { Fact, Facts } from "../ui/facts";
import type { Tone } from "../ui/tone";
import type { RunRecord } from "./use-run-record";

type Call = RunRecord["calls"][number];

const DECISIONS: Record<Call["decision"], [Tone, string]> = {
  allow: ["neutral", "Allowed"],
  deny: ["danger", "Denied"],
  modify: ["warning", "Modified"],
  step_up: ["warning", "Stepped up"],
  defer: ["warning", "Deferred"],
};
const STATES: Record<Call["state"], string> = {
  held: "Held by the gate",
  dispatched: "Started",
  paused: "Raised an access request",
  done: "Done",
  failed: "Failed",
  denied: "Denied",
};

function Exact({ exact }: { exact: NonNullable<Call["content"]>["exact"] }): ReactNode {
  const isModified = exact.arguments !== null && exact.arguments !== exact.proposed;
  const values = { Salt: exact.salt, Proposed: exact.proposed, Modified: isModified && exact.arguments };
  return (
    <details className="text-[13px]">
      <summary className="w-fit rounded-sm text-muted hover:text-ink">Salt and exact arguments</summary>
      <p className="my-2 text-muted">With these, an auditor can recompute this call’s digests in the journal.</p>
      <Facts>
        {Object.entries(values).map(
          ([name, value]) =>
            value && (
              <Fact key={name} name={name}>
                <code className="text-xs whitespace-pre-wrap select-all">{value}</code>
              </Fact>
            ),
        )}
      </Facts>
    </details>
  );
}

export function RecordedCall({ call }: { call: Call }): ReactNode {
  const { step, tool, version, state, decision, policyIds, policyVersion, durationMs, content } = call;
  const [tone, word] = DECISIONS[decision];
  const facts = [
    `Step ${step}`,
    tool && `${tool}, version ${String(version)}`,
    state !== "denied" && `${STATES[state]}${durationMs === null ? "" : ` in ${durationMs.toLocaleString("en")} ms`}`,
  ];
  return (
    <li className="card flex flex-col gap-3 p-4">
      <div className="flex items-start gap-3">
        <div className="min-w-0 grow wrap-anywhere">
          <h3 className="font-medium">{content?.summary ?? tool ?? "A tool that the agent lacks"}</h3>
          <p className="text-[13px] text-muted">{facts.filter(Boolean).join(" · ")}</p>
          {policyIds.length > 0 && (
            <p className="text-[13px] text-muted">
              Decided by {policyIds.join(", ")} in{" "}
              {policyVersion ? `policy version ${policyVersion}` : "the default policy"}
            </p>
          )}
        </div>
        <Badge tone={tone}>{word}</Badge>
      </div>
      {content && (
        <>
          {content.reason && <Callout tone="warning">{content.reason}</Callout>}
          <CallDetails call={content} />
          {content.waits.map((wait) => (
            <div key={wait.id} className="flex flex-col gap-1">
              <p className="wrap-anywhere">{wait.reasons.join(" ")}</p>
              <WaitProgress wait={wait} />
            </div>
          ))}
          <Exact exact={content.exact} />
        </>
      )}
    </li>
  );
}
