import { hasEnded, type RunStatus } from "@/lib/blocks/block-content";
import { cleanProse } from "@/lib/clean-text";
import { CarrelError } from "@/lib/errors";
import { clearanceFor } from "../access/clearance";
import { questionsOf } from "../gate/asked-question";
import { type CallContent, viewCall } from "../gate/view-call";
import { waitViewer, type WaitView } from "../gate/waits/view-wait";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { GateCall } from "../platform/generated/client";
import { loadBlocks } from "../rooms/blocks/block-store";
import { roleNow } from "../workspaces/people";
import { type RunSpend, spentBy } from "./run-store";

/** Outside `content`, a record holds only what the journal tells every admin (P2). */
export interface RunRecord {
  runId: string;
  agent: string;
  person: { id: string; name: string };
  /** Null for a sealed run that has not ended. */
  status: RunStatus | null;
  startedAt: string;
  endedAt: string | null;
  /** Null unless the reader covers the run's label, as is each call's. */
  content:
    | (RunSpend & {
        room: { id: string; title: string };
        question: string;
        provider: string | null;
        error: string | null;
      })
    | null;
  calls: RecordedCall[];
}

type Journaled = "step" | "tool" | "version" | "state" | "decision" | "policyIds" | "policyVersion" | "durationMs";

export interface RecordedCall extends Pick<GateCall, Journaled> {
  content:
    | (CallContent & {
        /** Why it was denied or failed. */
        reason: string | null;
        waits: WaitView[];
        /** The journal's digests are of these: the model's arguments, and those that the policy left, as JSON. */
        exact: { salt: string; proposed: string | null; arguments: string | null };
      })
    | null;
}

/** The same value, with every character in sight. Cleaning it would change its digests. */
function asciiJson(json: string | null): string | null {
  return json?.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`) ?? null;
}

function noSuchRun(): CarrelError {
  return new CarrelError("not_found", "That run does not exist, or you may not see it.");
}

/** The run as the current member may see it now, and when a grant of theirs behind that runs out. */
export async function readRunRecord(
  db: Db,
  runId: string,
): Promise<{ record: RunRecord; blockId: string; goodUntil: Date | undefined }> {
  const { personId } = currentMember();
  const run = await db.run.findUnique({
    where: { id: runId },
    include: {
      room: { select: { id: true, title: true } },
      calls: { orderBy: { step: "asc" }, include: { waits: { orderBy: { seq: "asc" } } } },
    },
  });
  if (!run) throw noSuchRun();
  // Read last. A label only grows, so this one holds for all that was read above, however far the run has got since.
  const [block] = await loadBlocks(db, { id: run.blockId });
  if (!block) throw noSuchRun();
  const reader = await clearanceFor(db, personId, [block.content.label]);
  const answer = block.content.openFor(reader);
  // The role as it is now, since a watcher's actor is as old as its socket.
  if (!answer && (await roleNow(db)) !== "admin") throw noSuchRun();

  const viewWait = await waitViewer(
    db,
    run.calls.flatMap(({ waits }) => waits),
  );
  const calls = run.calls.map((call): RecordedCall => {
    const { step, tool, version, state, decision, policyIds, policyVersion, durationMs } = call;
    const content = answer && {
      ...viewCall(call),
      reason: call.reason && cleanProse(call.reason),
      waits: call.waits.map(viewWait),
      exact: { salt: call.salt, proposed: asciiJson(call.proposed), arguments: asciiJson(call.arguments) },
    };
    return { step, tool, version, state, decision, policyIds, policyVersion, durationMs, content: content ?? null };
  });
  const { agent, provider, personName } = block.byline;
  const content = answer && {
    room: run.room,
    question: (await questionsOf(db, [runId])).get(runId) ?? "",
    provider,
    error: answer.error ?? null,
    ...spentBy(run),
  };
  const record = {
    ...{ runId, agent, calls },
    person: { id: run.personId, name: personName },
    status: answer || hasEnded(run.status) ? run.status : null,
    startedAt: run.createdAt.toISOString(),
    endedAt: run.endedAt?.toISOString() ?? null,
    content: content ?? null,
  };
  return { record, blockId: block.id, goodUntil: reader.goodUntil };
}
