import { FRESH_PROCESS, type ProcessState } from "@/lib/rules/evaluate";
import type { RuleSet } from "@/lib/rules/rule-set";
import type { Db } from "../platform/database";
import type { GateCall } from "../platform/generated/client";
import { replay } from "./flow";
import { type CallEvent, callEventSchema } from "./flow-events";

export function storedEvents(json: string): CallEvent[] {
  return callEventSchema.array().parse(JSON.parse(json));
}

/** A run's finished calls, kept so that deciding on the next takes the same time however many there were. */
export class Trail {
  calls = 0;
  denials = 0;
  lastTool = "";
  /** Whether anything has come back from an outside system. */
  untrusted = false;
  /** By tool, denied ones included. */
  readonly proposed = new Map<string, number>();
  readonly succeeded = new Set<string>();
  readonly filesRead = new Set<string>();
  readonly #events: CallEvent[] = [];
  #flow: { rules?: RuleSet; process: ProcessState; upTo: number } = { process: FRESH_PROCESS, upTo: 0 };

  add({ tool, state }: Pick<GateCall, "tool" | "state">, events: CallEvent[]): void {
    this.calls++;
    if (state === "denied") this.denials++;
    if (tool !== null) this.proposed.set(tool, (this.proposed.get(tool) ?? 0) + 1);
    if (tool !== null && state === "done") this.succeeded.add((this.lastTool = tool));
    for (const event of events) {
      this.#events.push(event);
      if (event.op === "recv") this.untrusted = true;
      if (event.op === "read") this.filesRead.add(event.target);
    }
  }

  /** Rules that have changed are run over the whole past, once. */
  processUnder(rules: RuleSet): ProcessState {
    const { process, upTo } = this.#flow.rules === rules ? this.#flow : { process: FRESH_PROCESS, upTo: 0 };
    this.#flow = { rules, process: replay(rules, this.#events.slice(upTo), process), upTo: this.#events.length };
    return this.#flow.process;
  }
}

export async function loadTrail(db: Db, runId: string): Promise<Trail> {
  const calls = await db.gateCall.findMany({
    where: { runId, state: { in: ["done", "failed", "denied"] } },
    select: { tool: true, state: true, happened: true },
    orderBy: { step: "asc" },
  });
  const trail = new Trail();
  for (const call of calls) trail.add(call, storedEvents(call.happened));
  return trail;
}
