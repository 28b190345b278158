const DECISIONS = {
  allow: "Allow",
  modify: "Modify",
  defer: "Defer",
  step_up: "Step up",
  deny: "Deny",
  kill: "End the run",
};

interface Outcome {
  decision: keyof typeof DECISIONS;
  terms: string[];
  by: { kind: string; id: string; reason?: string }[];
}

interface Counts {
  version: number;
  window: { calls: number; days: number };
  compared: number;
  skipped: number;
  beforePolicy: number;
  unreached: number;
  changes: unknown[];
}

export function describeOutcome({ decision, terms }: Outcome): string {
  return `${DECISIONS[decision]}${terms.length > 0 ? ` (${terms.join(", ")})` : ""}`;
}

export function describeCauses({ by }: Outcome): string[] {
  if (by.length === 0) return ["No policy allows it, or one could not be evaluated."];
  return by.map(({ kind, id, reason }) => `By the ${kind} ${id}${reason ? `: ${reason}` : "."}`);
}

function calls(count: number): string {
  return `${count} ${count === 1 ? "call" : "calls"}`;
}

/** The verdict, and then what it rests on. */
export function describeDryRun(result: Counts): [string, string] {
  const { version, window, compared, skipped, beforePolicy, unreached, changes } = result;
  const verdict =
    compared === 0
      ? "There are no recent calls to try it on."
      : `${changes.length || "None"} of ${calls(compared)} would be decided otherwise.`;
  const basis = [
    `Compared with version ${version}, on up to ${window.calls} calls of the last ${window.days} days.`,
    skipped > 0 && `Skipped ${calls(skipped)} of runs that you are not cleared for.`,
    beforePolicy > 0 && `Left out ${calls(beforePolicy)} that never reached the policy.`,
    unreached > 0 && `Time ran out with ${calls(unreached)} to go.`,
  ];
  return [verdict, basis.filter(Boolean).join(" ")];
}
