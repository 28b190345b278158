import { describeCost } from "@/lib/usage/money";
import type { Outputs } from "@/server/api/router";
import { describeCall, describeCallWait, quoted } from "./describe-call";

type Run = Outputs["runs"]["get"];

function describeRecordedCall({
  step,
  tool,
  decision,
  state,
  policyIds,
  durationMs,
  content,
}: Run["calls"][number]): string {
  const by = policyIds.length > 0 ? ` by ${policyIds.join(", ")}` : "";
  const took = durationMs === null ? "" : ` in ${durationMs} ms`;
  const heading = `Step ${step}: ${tool ?? "a tool that the agent lacks"}, ${decision}${by}, ${state}${took}`;
  if (!content) return heading;
  const { summary, reason, waits, exact } = content;
  const why = reason ? [`Reason: ${quoted(reason)}`] : [];
  return [
    heading,
    quoted(summary),
    ...describeCall(content),
    ...waits.flatMap(describeCallWait),
    ...why,
    `Salt: ${exact.salt}`,
  ].join("\n");
}

export function describeRun({ agent, person, status, startedAt, endedAt, content, calls }: Run): string {
  const lines = [
    `@${agent} for ${person.name}: ${status ?? "not ended"}`,
    `Started ${startedAt}${endedAt ? `, ended ${endedAt}` : ""}`,
    content
      ? `Asked in ${quoted(content.room.title)}: ${quoted(content.question)}`
      : "The rest is sealed: you are not cleared for all that this run has read.",
    content && `Tokens: ${content.tokens.input} read, ${content.tokens.output} written`,
    content && `Cost: ${describeCost(content)}`,
    content?.error,
  ];
  return [lines.filter(Boolean).join("\n"), ...calls.map(describeRecordedCall)].join("\n\n");
}
