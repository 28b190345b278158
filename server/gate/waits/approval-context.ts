import { cleanProse } from "@/lib/clean-text";
import type { Db } from "../../platform/database";
import type { GateCall } from "../../platform/generated/client";
import { questionsOf } from "../asked-question";
import { factsSchema } from "../policy/facts";
import { type CallContent, viewCall } from "../view-call";

/** What an approver decides on. All of it is from before the call, and so lies under the call's label. */
export interface ApprovalContext extends CallContent {
  question: string;
  version: number | null;
  risk: string;
  earlier: { summary: string; state: GateCall["state"] }[];
  /** A field is `dataset.field`. `untrusted`: something has come back from an outside system. */
  read: { datasets: string[]; fields: string[]; rooms: { id: string; title: string }[]; untrusted: boolean };
}

/** For held calls whose labels the reader covers, by run: a run waits on one call at a time. */
export async function contextsOf(db: Db, calls: GateCall[]): Promise<Map<string, ApprovalContext>> {
  if (calls.length === 0) return new Map();
  const runIds = calls.map(({ runId }) => runId);
  const held = calls.map((call) => ({ call, facts: factsSchema.parse(JSON.parse(call.facts ?? "")) }));
  const questions = await questionsOf(db, runIds);
  const others = await db.gateCall.findMany({
    where: { runId: { in: runIds } },
    select: { runId: true, step: true, summary: true, state: true },
    orderBy: { step: "asc" },
  });
  const rooms = await db.room.findMany({
    where: { id: { in: held.flatMap(({ facts }) => facts.run.rooms) } },
    select: { id: true, title: true },
  });
  return new Map(
    held.map(({ call, facts: { risk, run } }) => [
      call.runId,
      {
        ...viewCall(call),
        question: questions.get(call.runId) ?? "",
        version: call.version,
        risk,
        earlier: others
          .filter(({ runId, step }) => runId === call.runId && step < call.step)
          .map(({ summary, state }) => ({ summary: cleanProse(summary), state })),
        read: {
          datasets: run.datasets,
          fields: run.fields,
          rooms: rooms.filter(({ id }) => run.rooms.includes(id)),
          untrusted: run.untrusted,
        },
      },
    ]),
  );
}
