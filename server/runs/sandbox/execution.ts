import { CarrelError } from "@/lib/errors";
import { type AssistantMessage, type Message, messageSchema, type ToolMessage } from "@/lib/runner/messages";
import { MAX_TRANSCRIPT_BYTES } from "@/lib/runner/protocol";
import type { RunHost } from "./run-host";
import { SandboxLostError } from "./sandbox-lost-error";

const stepsSchema = messageSchema.array();

export type Outcome = "finished" | "stopped";
export type Reply = Message[] | AssistantMessage | ToolMessage | "stop";

/** One stretch of one run on one runner, from the host's side. */
export interface Execution {
  readonly outcome: Promise<Outcome>;
  /** Answers the runner. An error goes to `outcome` alone: the runner is only ever told to stop. */
  serve(kind: "transcript" | "step", work: (host: RunHost) => Promise<Reply>): Promise<Reply>;
  finish(): void;
  /** The runner is gone. Lets a call in flight end first, so that resuming the run cannot overlap with it. */
  lose(): void;
}

interface ExecutionOptions {
  host: RunHost;
  signal: AbortSignal;
  /** How long the runner may leave this run without a next move. */
  silenceMs: number;
  /** The runner broke the protocol or hangs. */
  onMisconduct: (what: string) => void;
}

export function startExecution({ host, signal, silenceMs, onMisconduct }: ExecutionOptions): Execution {
  let state: "new" | "idle" | "serving" | "ended" = "new";
  let inFlight: Promise<unknown> = Promise.resolve();
  let sentBytes = 0;
  let resolve: (outcome: Outcome) => void;
  let reject: (error: unknown) => void;
  const outcome = new Promise<Outcome>((...settlers) => ([resolve, reject] = settlers));

  const watchdog = setTimeout(() => {
    if (state !== "serving") onMisconduct("went silent");
  }, silenceMs);
  const abort = (): void => void end(() => reject(signal.reason));
  signal.addEventListener("abort", abort);

  function end(settle: () => void): "stop" {
    state = "ended";
    clearTimeout(watchdog);
    signal.removeEventListener("abort", abort);
    settle();
    return "stop";
  }

  function inTurn(expected: "new" | "idle"): boolean {
    if (state !== expected && state !== "ended") onMisconduct("called out of turn");
    return state === expected;
  }

  async function answer(work: (host: RunHost) => Promise<Reply>): Promise<Reply> {
    try {
      const reply = await work(host);
      if (reply === "stop" || state === "ended") return end(() => resolve("stopped"));
      // Checked here, since a malformed or oversized reply would end the runner, and the room's other runs with it.
      const json = JSON.stringify(reply);
      stepsSchema.parse([JSON.parse(json)].flat());
      sentBytes += Buffer.byteLength(json);
      if (sentBytes > MAX_TRANSCRIPT_BYTES) {
        const limit = `${MAX_TRANSCRIPT_BYTES / 2 ** 20} MB`;
        throw new CarrelError("too_large", `This run's steps have grown past ${limit}. Ask for less data.`);
      }
      state = "idle";
      watchdog.refresh();
      return reply;
    } catch (error) {
      return end(() => reject(error));
    }
  }

  return {
    outcome,
    serve(kind, work) {
      if (!inTurn(kind === "transcript" ? "new" : "idle")) return Promise.resolve("stop");
      state = "serving";
      const reply = answer(work);
      inFlight = reply;
      return reply;
    },
    finish() {
      if (inTurn("idle")) end(() => resolve("finished"));
    },
    lose() {
      void inFlight.then(() => end(() => reject(new SandboxLostError())));
    },
  };
}
