import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { CarrelError, type ErrorCode } from "@/lib/errors";
import { packageRoot } from "../../platform/package-root";
import { conversions } from "./conversions";

type Conversions = typeof conversions;
type Reply = { output: unknown } | { refusal: { code: ErrorCode; message: string } };

/** Up to this many characters, even the slowest text takes less time than starting a thread. */
const SMALL = 20_000;
const DEADLINE_MS = 30_000;
const MAX_HEAP_MB = 1024;

/** One thread at a time, so that many large texts at once take one core and one heap. */
let queue: Promise<unknown> = Promise.resolve();

async function onThread(workerData: unknown, deadlineMs: number): Promise<unknown> {
  const script = path.join(packageRoot, "dist", "markdown-worker.cjs");
  const worker = new Worker(script, {
    workerData,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  try {
    const [reply] = (await once(worker, "message", { signal: AbortSignal.timeout(deadlineMs) })) as [Reply];
    if ("refusal" in reply) throw new CarrelError(reply.refusal.code, reply.refusal.message);
    return reply.output;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code !== "ABORT_ERR" && code !== "ERR_WORKER_OUT_OF_MEMORY") throw cause;
    throw new CarrelError("too_large", "That text takes too long to convert. Split it into smaller parts.", { cause });
  } finally {
    await worker.terminate();
  }
}

/** Converts to or from Markdown. A large text can take seconds, so it goes to a thread and holds up nobody else. */
export async function convert<Name extends keyof Conversions>(
  name: Name,
  input: Parameters<Conversions[Name]>[0],
  deadlineMs = DEADLINE_MS,
): Promise<ReturnType<Conversions[Name]>> {
  type Output = ReturnType<Conversions[Name]>;
  if (JSON.stringify(input).length <= SMALL) return conversions[name](input as never) as Output;
  const turn = queue.then(() => onThread({ name, input }, deadlineMs));
  queue = turn.catch(() => undefined);
  return (await turn) as Output;
}
