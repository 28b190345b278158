import type { BlockContent } from "@/lib/blocks/block-content";
import type { Label } from "@/lib/labels/label";
import type { Message, ToolCall, ToolMessage, ToolOutcome } from "@/lib/runner/messages";
import { isOpen } from "../access/requests/request-life";
import type { Evidence, Gate } from "../gate/gate";
import type { Db } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { withNotices, withProduct, withStep } from "./answer-content";
import { checkRun } from "./check-run";
import type { ClaimedRun } from "./claimed-run";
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
async function wait(db: Db, run: Run): Promise<void> {
  const request = await db.accessRequest.findUnique({ where: { id: run.requestId ?? "" } });
  await setStatus(db, run, request && isOpen(request.status) ? "waiting" : "queued");
}

function readEvidence(
  tool: string,
  evidence: Exclude<Evidence, { kind: "waiting" }>,
): { outcome: ToolOutcome; label: Label; show: (content: BlockContent) => BlockContent } {
  const { summary } = evidence;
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
    outcome: { ok: true, output: product.output },
    label,
    show: (content) => withProduct(withStep(content, step), product, label),
  };
}

/** Passes a call through the gate. Its result is stored, and the run's label grown, before the sandbox is handed it. */
export async function takeToolStep(claimed: ClaimedRun, gate: Gate, callId: string): Promise<ToolMessage | "stop"> {
  const { id: runId, roomId, blockId, agent, steps } = claimed;
  const call = unansweredCall(steps, callId);
  const { label, model, requestId } = await checkRun(claimed);
  const earlierCalls = steps.filter((step) => step.role === "tool" && step.name === call.name).length;
  const waitFor = async (db: Db, id: string): Promise<void> => {
    await claimed.hold(db);
    await db.run.update({ where: { id: runId }, data: { requestId: id } });
  };
  const evidence = await gate.pass(
    { call, agent, step: steps.length, earlierCalls },
    { roomId, blockId, label, destination: model, requestId, waitFor },
  );

  if (evidence.kind === "waiting") {
    await claimed.write(async (db, run) => {
      await reviseAnswer(db, run, (content) =>
        withStep(content, { tool: call.name, summary: evidence.summary, state: "running" }),
      );
      await wait(db, run);
    });
    return "stop";
  }
  const result = readEvidence(call.name, evidence);
  const message: ToolMessage = { role: "tool", callId, name: call.name, outcome: result.outcome };
  await claimed.write(async (db, run) => {
    await db.runStep.create({ data: { runId, seq: steps.length, message: JSON.stringify(message) } });
    if (run.requestId !== null) await db.run.update({ where: { id: runId }, data: { requestId: null } });
    await reviseAnswer(db, run, result.show, result.label);
  });
  steps.push(message);
  return message;
}
