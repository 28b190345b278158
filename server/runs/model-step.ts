import { setTimeout as sleep } from "node:timers/promises";
import { CarrelError } from "@/lib/errors";
import type { AssistantMessage, ToolSpec } from "@/lib/runner/messages";
import { analyst } from "../models/analyst/analyst";
import { settingsOf } from "../models/model-store";
import { providerModel } from "../models/providers/provider-model";
import { record } from "../journal/record";
import { type Db, inWorkspace } from "../platform/database";
import type { Run } from "../platform/generated/client";
import { site } from "../platform/site";
import { chargeFor, type Tokens } from "../usage/charge";
import { requireBudget } from "../usage/require-budget";
import { answerText } from "./answer-content";
import { checkRun } from "./check-run";
import { type ClaimedRun, spendOf } from "./claimed-run";
import { instructionsFor } from "./instructions";
import { meterCall, meterStep } from "./meter-run";
import { reviseAnswer } from "./run-store";

const STREAM_EVERY_MS = 60;
const MAX_REPLY_CHARACTERS = 200_000;
const MAX_CALLS_A_STEP = 30;

/** Shows a reply as it arrives: one write at a time, and at most one every few frames. */
function streamToReaders(
  claimed: ClaimedRun,
  onFailure: (error: unknown) => void,
): { add(delta: string): void; stop(): Promise<void> } {
  const stopped = new AbortController();
  let [text, shown] = ["", ""];
  let writing: Promise<void> | undefined;
  const catchUp = async (): Promise<void> => {
    do {
      await sleep(STREAM_EVERY_MS, undefined, { signal: stopped.signal });
      shown = text;
      await claimed.write((db, run) =>
        reviseAnswer(db, run, (content) => ({ ...content, text: answerText(claimed.steps, shown) })),
      );
    } while (shown !== text);
    writing = undefined;
  };
  return {
    add(delta) {
      text += delta;
      if (text.length > MAX_REPLY_CHARACTERS) onFailure(new CarrelError("too_large", "The model's reply did not end."));
      writing ??= catchUp().catch(onFailure);
    },
    async stop() {
      stopped.abort();
      await writing;
    },
  };
}

/** Asks the run's model for its next message, streams it to the cleared readers, and stores it. */
export async function takeModelStep(
  claimed: ClaimedRun,
  tools: ToolSpec[],
  signal: AbortSignal,
): Promise<AssistantMessage> {
  const { agent, steps } = claimed;
  const spend = spendOf(claimed);
  if (spend.steps >= agent.maxSteps) {
    throw new CarrelError("too_large", `The agent used all ${agent.maxSteps} of its steps without finishing.`);
  }
  if (spend.tokens >= agent.maxTokens) {
    const limit = agent.maxTokens.toLocaleString("en");
    throw new CarrelError("too_large", `The agent used all ${limit} of its tokens without finishing.`);
  }
  const { model, label } = await checkRun(claimed);
  if (model) {
    await inWorkspace(async (db) => {
      await requireBudget(db, claimed.personId, agent.id);
      record(db, { type: "model.called", modelId: model.id, step: steps.length });
    });
  }
  const chat = model ? providerModel(settingsOf(model), site().allowHosts) : analyst;

  const failed = new AbortController();
  const stream = streamToReaders(claimed, (error) => failed.abort(error));
  let unfinished: Tokens | undefined;
  const { message, usage } = await chat({
    instructions: instructionsFor(agent),
    messages: steps,
    tools,
    signal: AbortSignal.any([signal, failed.signal]),
    onText: (delta) => stream.add(delta),
    onUnfinished: (used) => (unfinished = used),
  })
    .catch((error: unknown) => {
      failed.signal.throwIfAborted();
      throw error;
    })
    .finally(async () => {
      await stream.stop();
      if (model && unfinished) await meterCall(claimed, chargeFor(unfinished, model));
    });

  const keep = async (db: Db, run: Run): Promise<void> => {
    if (message.toolCalls.length > MAX_CALLS_A_STEP) {
      throw new CarrelError("too_large", `The model asked for more than ${MAX_CALLS_A_STEP} tool calls at once.`);
    }
    await db.runStep.create({
      data: { runId: run.id, seq: steps.length, message: JSON.stringify(message), label, ...usage },
    });
    await reviseAnswer(db, run, (content) => ({ ...content, text: answerText([...steps, message]) }));
  };
  await (model ? meterStep(claimed, chargeFor(usage, model), keep) : claimed.write(keep));
  steps.push(message);
  return message;
}
