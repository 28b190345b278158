import type { BlockContent } from "@/lib/blocks/block-content";
import type { Label } from "@/lib/labels/label";
import type { Message, ToolCall, ToolMessage, ToolOutcome } from "@/lib/runner/messages";
import { isOpen } from "../access/requests/request-life";
import type { Evidence } from "../gate/caller";
import type { Passage } from "../gate/gate";
import type { Db } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { withNotices, withProduct, withRemarks, withStep } from "./answer-content";
import { checkRun } from "./check-run";
import { type ClaimedRun, spendOf } from "./claimed-run";
import { driftMeasure } from "./measure-drift";
import { reviseAnswer, setStatus } from "./run-store";

/** The call as the model made it. The sandbox only says which one, so it cannot put words in a model's mouth. */
function unansweredCall(steps: Message[], callId: string): ToolCall {
  const answered = steps.some((step) => step.role === "tool" && step.callId === callId);
  const call = steps.findLast((step) => step.role === "assistant")?.toolCalls.find(({ id }) => id === callId);
  if (!call || answered) throw new Error("The sandbox asked for a call that is not waiting for its result.");
  return call;
}

/**
 * A request is closed before its job holds the runs that wait on it. So either this finds it closed and queues the run
 * again, or the job finds the run waiting.
 */
async function awaitsRequest(db: Db, run: Run): Promise<boolean> {
  const request = await db.accessRequest.findUnique({ where: { id: run.requestId ?? "" } });
  return request !== null && isOpen(request.status);
}

function readEvidence(
  tool: string,
  evidence: Extract<Evidence, { kind: "done" | "refused" }>,
): { outcome: ToolOutcome; label: Label; show: (content: BlockContent) => BlockContent } {
  const { summary, notes } = evidence;
  if (evidence.kind === "refused") {
    const { code, message } = evidence.error;
    const step = { tool, summary, state: "refused", result: message } as const;
    return {
      outcome: { ok: false, error: { code, message } },
      label: evidence.label,
      show: (content) => withNotices(withStep(content, step), evidence.notices),
    };
  }
  const { content: product, label } = evidence.product.forStorage();
  const step = { tool, summary, state: "done", result: product.summary } as const;
  return {
    outcome: { ok: true, output: product.output, ...(notes.length > 0 && { notes }) },
    label,
    show: (content) => withRemarks(withProduct(withStep(content, step), product, label), notes),
  };
}

/** Gives the call's result, unless the run has to wait or end. */
async function keep(db: Db, claimed: ClaimedRun, call: ToolCall, evidence: Evidence): Promise<ToolMessage | "stop"> {
  const run = await claimed.hold(db);
  const { id: runId } = run;
  if (evidence.kind === "waiting" || evidence.kind === "held") {
    const step = { tool: call.name, summary: evidence.summary, state: "running" } as const;
    await reviseAnswer(db, run, (content) => withStep(content, step));
    await db.run.update({ where: { id: runId }, data: { workedMs: claimed.workedMs() } });
    await setStatus(db, run, evidence.kind === "held" || (await awaitsRequest(db, run)) ? "waiting" : "queued");
    return "stop";
  }
  const result = readEvidence(call.name, evidence);
  const message: ToolMessage = { role: "tool", callId: call.id, name: call.name, outcome: result.outcome };
  await db.runStep.create({ data: { runId, seq: claimed.steps.length, message: JSON.stringify(message) } });
  if (run.requestId !== null) await db.run.update({ where: { id: runId }, data: { requestId: null } });
  await reviseAnswer(db, run, result.show, result.label);
  if (evidence.kind === "done" || !evidence.endsRun) return message;
  await setStatus(db, run, "failed", evidence.error.message);
  return "stop";
}

/** Passes a call through the gate. Its result is stored, and the run's label grown, before the sandbox is handed it. */
export async function takeToolStep(
  claimed: ClaimedRun,
  gate: Passage,
  callId: string,
  signal: AbortSignal,
): Promise<ToolMessage | "stop"> {
  const { id: runId, roomId, blockId, steps } = claimed;
  const call = unansweredCall(steps, callId);
  const { label, model, requestId } = await checkRun(claimed);
  const waitFor = async (db: Db, id: string): Promise<void> => {
    await claimed.hold(db);
    await db.run.update({ where: { id: runId }, data: { requestId: id } });
  };
  const reply = await gate.pass({
    call,
    step: steps.length,
    spend: spendOf(claimed),
    context: { roomId, blockId, label, destination: model, requestId, waitFor, signal },
    measureDrift: driftMeasure(claimed, model, signal),
    keep: (db, evidence) => keep(db, claimed, call, evidence),
  });
  if (reply !== "stop") steps.push(reply);
  return reply;
}
