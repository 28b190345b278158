import { randomUUID } from "node:crypto";
import { type CallToolResult, McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { callToolSchema, EXECUTE, MAX_MESSAGE_BYTES, modelStepSchema, ticketSchema } from "@/lib/runner/protocol";
import { log } from "../../platform/log";
import { type Execution, type Outcome, type Reply, startExecution } from "./execution";
import { killLaunched, launch, type Launcher } from "./launch";
import type { RunHost } from "./run-host";
import { SandboxLostError } from "./sandbox-lost-error";

const START_TIMEOUT_MS = 30_000;

/** One runner process, and the host's end of the conversation with it. */
export interface Runner {
  readonly state: "starting" | "ready" | "ended";
  /** Resolves once the state is no longer "starting". */
  readonly started: Promise<void>;
  /** Resolves once the process is gone. */
  readonly exited: Promise<void>;
  /** What it printed before it was ready. Later output could quote a run, and is dropped. */
  readonly startupOutput: string;
  /** Only for a runner that is ready. */
  execute(host: RunHost, signal: AbortSignal): Promise<Outcome>;
  kill(): void;
}

export interface RunnerOptions {
  launcher: Launcher;
  silenceMs: number;
  onReady?: () => void;
  /** It ended without a call to `kill`. */
  onLost?: (runner: Runner) => void;
}

export function startRunner({ launcher, silenceMs, onReady, onLost }: RunnerOptions): Runner {
  const child = launch(launcher);
  const executions = new Map<string, Execution>();
  let state: Runner["state"] = "starting";
  let startupOutput = "";
  let markStarted: () => void;
  const started = new Promise<void>((resolve) => (markStarted = resolve));
  const startTimer = setTimeout(() => lose("did not start in time"), START_TIMEOUT_MS);
  // A runner speaks only in turn: twice to connect, then once for each ticket or live reply. So it cannot flood the host.
  let turns = 2;

  function kill(): void {
    state = "ended";
    clearTimeout(startTimer);
    killLaunched(child);
    child.stdin.destroy();
    child.stdout.destroy();
    for (const execution of executions.values()) execution.lose();
    executions.clear();
    markStarted();
  }

  function lose(what: string): void {
    if (state === "ended") return;
    if (state === "ready") log.warn({ what }, "a sandbox was lost");
    kill();
    onLost?.(runner);
  }

  child.on("error", (error) => {
    startupOutput = error.message;
    lose("could not be started");
  });
  child.on("exit", (code, signal) => lose(`exited with ${signal ?? String(code)}`));
  const exited = new Promise<void>((resolve) => child.on("close", () => resolve()));
  let wasReady = false;
  child.stderr.on("data", (chunk: Buffer) => {
    if (!wasReady) startupOutput = (startupOutput + chunk.toString()).slice(0, 2000);
  });
  child.stdout.on("data", (chunk: Buffer) => {
    for (let at = chunk.indexOf("\n"); at !== -1; at = chunk.indexOf("\n", at + 1)) turns -= 1;
    if (turns < 0) lose("spoke out of turn");
  });

  const mcp = hostServer(executions, () => (turns += 1));
  mcp.server.onerror = () => lose("broke the connection");
  mcp.server.oninitialized = () => {
    if (state !== "starting") return;
    state = "ready";
    wasReady = true;
    clearTimeout(startTimer);
    markStarted();
    onReady?.();
  };
  const transport = new StdioServerTransport(child.stdout, child.stdin, { maxBufferSize: MAX_MESSAGE_BYTES });
  mcp.connect(transport).catch(() => lose("broke the connection"));

  const runner: Runner = {
    get state() {
      return state;
    },
    get startupOutput() {
      return startupOutput;
    },
    started,
    exited,
    kill,
    async execute(host, signal) {
      signal.throwIfAborted();
      if (state !== "ready") throw new SandboxLostError();
      const ticket = randomUUID();
      const execution = startExecution({ host, signal, silenceMs, onMisconduct: lose });
      executions.set(ticket, execution);
      turns += 1;
      mcp.server.notification({ method: EXECUTE, params: { ticket } }).catch(() => lose("broke the connection"));
      return execution.outcome.finally(() => executions.delete(ticket));
    },
  };
  return runner;
}

/** The tools of one connection. They look tickets up in its own executions, so another runner's ticket is no use. */
function hostServer(executions: ReadonlyMap<string, Execution>, giveTurn: () => void): McpServer {
  const mcp = new McpServer({ name: "carrel-host", version: "1" });

  async function respond(serving: Promise<Reply> | undefined): Promise<CallToolResult> {
    // An unknown ticket is no misconduct: a run can be cancelled while its next call is on the way.
    const reply = (await serving) ?? "stop";
    if (reply !== "stop") giveTurn();
    return { content: [], structuredContent: { reply } };
  }

  mcp.registerTool("transcript", { inputSchema: ticketSchema }, ({ ticket }) =>
    respond(executions.get(ticket)?.serve("transcript", (host) => host.transcript())),
  );
  mcp.registerTool("model_step", { inputSchema: modelStepSchema }, ({ ticket, messages }) =>
    respond(executions.get(ticket)?.serve("step", (host) => host.modelStep(messages))),
  );
  mcp.registerTool("call_tool", { inputSchema: callToolSchema }, ({ ticket, call }) =>
    respond(executions.get(ticket)?.serve("step", (host) => host.callTool(call))),
  );
  mcp.registerTool("finish", { inputSchema: ticketSchema }, ({ ticket }) => {
    executions.get(ticket)?.finish();
    return respond(undefined);
  });
  return mcp;
}
