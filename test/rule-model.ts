/**
 * A naive reference for flow rules, which shares no code with lib/rules. It keeps no state: each question is answered
 * by searching back through the events that happened.
 */
export type Kind = "file" | "endpoint" | "exec";
export type ModelEvent = { op: string; agent: string; target: string; args?: string[]; exit?: number };
export type Step = { op: string; glob: string; arg?: string };
export type Test = "true" | { mark: string } | { not: Test } | { join: "and" | "or"; left: Test; right: Test };
export type After = { is: "after"; step: Step; exits?: number; since: Step[] };
export type Unless = { is: "target" | "target not" | "lineage-includes exec"; glob: string } | After;
export type ModelClause = { effect: string; step: Step; test?: Test; unless?: Unless };
export type Statement =
  | { is: "source"; mark: string; kind: Kind; glob: string }
  | { is: "endorse" | "declassify"; mark: string; glob: string }
  | { is: "rule"; name: string; clauses: ModelClause[]; because?: string };

export function kindOf(op: string): Kind {
  if (op === "exec") return "exec";
  return op === "connect" || op === "recv" ? "endpoint" : "file";
}

function wild(glob: string, text: string, atSegmentStart = true): boolean {
  if (glob === "") return text === "";
  if (glob[0] !== "*") return glob[0] === text[0] && wild(glob.slice(1), text.slice(1), glob[0] === "/");
  const rest = glob.replace(/^\*+/, "");
  const spans = glob.length - rest.length > 1;
  if (spans && atSegmentStart && rest[0] === "/" && wild(rest.slice(1), text)) return true;
  for (let taken = 0; taken <= text.length; taken++) {
    if ((spans || !text.slice(0, taken).includes("/")) && wild(rest, text.slice(taken), false)) return true;
  }
  return false;
}

export function fits(kind: Kind, glob: string, target: string): boolean {
  if (kind === "file") return wild(glob, target);
  if (kind === "exec") return wild(glob, glob.includes("/") ? target : target.split("/").at(-1));
  const [lowGlob, address] = [glob.toLowerCase(), target.toLowerCase()];
  if (glob.includes("/")) return wild(lowGlob, address);
  const host = address.replace("https://", "").split("/")[0];
  return wild(lowGlob, host) || wild(lowGlob, host.split(":")[0]);
}

function isStep({ op, glob, arg }: Step, event: ModelEvent): boolean {
  if (!(op === "open" ? ["read", "write"] : [op]).includes(event.op)) return false;
  return fits(kindOf(op), glob, event.target) && (arg === undefined || event.args?.includes(arg) === true);
}

/** The events that made the agent what it is, latest first, each with all that had happened before it. */
function ancestry(history: ModelEvent[], agent: string): { event: ModelEvent; before: ModelEvent[] }[] {
  const found = [];
  for (let i = history.length - 1; i >= 0; i--) {
    const event = history[i];
    if (event.op === "fork" && event.target === agent) agent = event.agent;
    else if (event.op !== "fork" && event.agent === agent) found.push({ event, before: history.slice(0, i) });
  }
  return found;
}

function feeds(sent: ModelEvent, taken: ModelEvent): boolean {
  if (taken.op === "recv") return sent.op === "connect" && sent.target.toLowerCase() === taken.target.toLowerCase();
  return ["read", "exec"].includes(taken.op) && sent.op === "write" && sent.target === taken.target;
}

/** Calls `saw` with each construct that took part in an answer, so that a test can tell what its cases exercise. */
export function modelMatches(program: Statement[], trace: ModelEvent[], saw: (construct: string) => void) {
  function answer(construct: string, value: boolean): boolean {
    saw(`${construct}: ${value}`);
    return value;
  }

  function hasMark(history: ModelEvent[], agent: string, mark: string): boolean {
    for (const { event, before } of ancestry(history, agent)) {
      const because = (cause: string, value: boolean) => {
        if (event.agent !== agent) saw("mark inherited");
        return answer(cause, value);
      };
      for (const line of program.toReversed()) {
        if (line.is === "rule" || line.is === "source" || line.mark !== mark) continue;
        if (isStep({ op: "exec", glob: line.glob }, event)) return because(line.is, line.is === "endorse");
      }
      for (const line of program) {
        if (line.is !== "source" || line.mark !== mark || !fits(line.kind, line.glob, event.target)) continue;
        const route = `${line.kind} source on ${event.op}`;
        if (["file source on read", "endpoint source on recv", "exec source on exec"].includes(route)) {
          return because(route, true);
        }
        if (route === "file source on exec" && event.target.includes("/")) return because(route, true);
      }
      if (before.some((sent, i) => feeds(sent, event) && hasMark(before.slice(0, i), sent.agent, mark))) {
        return because(`object's mark on ${event.op}`, true);
      }
    }
    return false;
  }

  function passes(test: Test, has: (mark: string) => boolean): boolean {
    if (test === "true") return answer("true", true);
    if ("mark" in test) return answer("mark", has(test.mark));
    if ("not" in test) return answer("not", !passes(test.not, has));
    const [left, right] = [passes(test.left, has), passes(test.right, has)];
    return answer(test.join, test.join === "and" ? left && right : left || right);
  }

  function isFresh({ step, exits, since }: After, history: ModelEvent[], agent: string): boolean {
    const past = ancestry(history, agent).map(({ event }) => event);
    const latest = past.findIndex(
      (event) => isStep(step, event) && (exits === undefined || answer("exits", event.exit === exits)),
    );
    if (latest === -1) return false;
    if (past[latest].agent !== agent) saw("after inherited");
    if (since.some((stale) => isStep(stale, past[latest]))) saw("after and since at once");
    const cause = since.findIndex((stale) => past.slice(0, latest).some((event) => isStep(stale, event)));
    if (cause !== -1) saw(cause === 0 ? "stale by the first since" : "stale by a further since");
    return cause === -1;
  }

  function excused(unless: Unless, history: ModelEvent[], event: ModelEvent): boolean {
    if (unless.is === "after") return isFresh(unless, history, event.agent);
    if (unless.is !== "lineage-includes exec") {
      return fits(kindOf(event.op), unless.glob, event.target) === (unless.is === "target");
    }
    const ran = ancestry([...history, event], event.agent).find((past) =>
      isStep({ op: "exec", glob: unless.glob }, past.event),
    );
    if (ran && ran.event.agent !== event.agent) saw("lineage inherited");
    return ran !== undefined;
  }

  const history: ModelEvent[] = [];
  const matches = [];
  for (const [index, event] of trace.entries()) {
    const found = [];
    for (const rule of program.filter((line) => line.is === "rule")) {
      for (const { effect, step, test, unless } of rule.clauses) {
        if (!isStep(step, event)) continue;
        if (test && !passes(test, (mark) => hasMark([...history, event], event.agent, mark))) continue;
        if (unless && answer(unless.is, excused(unless, history, event))) continue;
        saw(`${step.op} clause on ${event.op}${step.arg === undefined ? "" : " with an argument"}`);
        found.push({ line: index + 1, rule: rule.name, effect, because: rule.because });
      }
    }
    const [winner, second] = ["kill", "block", "notify"].flatMap((effect) => found.filter((m) => m.effect === effect));
    if (winner) matches.push(winner);
    if (winner) saw(winner.effect);
    if (winner !== found[0]) saw("a later, stronger clause");
    if (second && second.effect === winner.effect && second.rule !== winner.rule) saw("a tie");
    if (!winner || winner.effect === "notify") history.push(event);
  }
  return matches;
}
