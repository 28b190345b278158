import type { Outputs } from "@/server/api/router";

type Content = NonNullable<Outputs["runs"]["get"]["calls"][number]["content"]>;

/** Whatever an agent could have written is quoted as JSON, so that it cannot pass for a line of Carrel's. */
export function quoted(value: unknown): string {
  return JSON.stringify(value);
}

export function describeCall({
  parameters,
  invocation,
  notes,
}: Pick<Content, "parameters" | "invocation" | "notes">): string[] {
  const lines = parameters.map(
    ({ name, value, mixedScripts }) =>
      `  ${name}: ${quoted(value)}${mixedScripts ? " (warning: a name here mixes scripts, and may imitate another)" : ""}`,
  );
  if (invocation?.kind === "command") lines.push(`Command: ${invocation.words.map(quoted).join(" ")}`);
  if (invocation?.kind === "http") {
    const { method, url, headers, body } = invocation;
    lines.push(`Request: ${method} ${url}`, ...Object.entries(headers).map(([name, value]) => `  ${name}: ${value}`));
    if (body !== undefined) lines.push(`  ${body}`);
  }
  return [...lines, ...notes];
}

export function describeCallWait({
  status,
  reasons,
  needs,
  decidedBy,
  note,
  expiresAt,
}: Content["waits"][number]): string[] {
  const approvals = needs.flatMap(({ as, people, approvedBy }) => {
    if (approvedBy) return `Approved by ${approvedBy.name} (${as}).`;
    return status === "open" ? `Needs approval by ${people.map(({ name }) => name).join(" or ")} (${as}).` : [];
  });
  const ending = {
    open: `Times out at ${expiresAt}, and is then denied.`,
    approved: [],
    declined: `Declined${decidedBy ? ` by ${decidedBy.name}` : ""}${note ? `: ${quoted(note)}` : "."}`,
    released: "Its condition was met.",
    passed: "Its condition was met.",
    expired: "It timed out, and was denied.",
    withdrawn: "Its run ended first.",
  }[status];
  return [`Why it was held: ${reasons.join(" ")}`, ...approvals, ending].flat();
}
