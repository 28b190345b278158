import { AsyncResource } from "node:async_hooks";
import path from "node:path";
import { CarrelError } from "@/lib/errors";
import { log, logFailure } from "../../platform/log";
import { packageRoot } from "../../platform/package-root";
import { chooseLauncher } from "./choose-launcher";
import type { Outcome } from "./execution";
import type { RunHost } from "./run-host";
import { type Runner, startRunner } from "./runner";
import { SandboxLostError } from "./sandbox-lost-error";
import { describeTier, type SandboxTier } from "./tiers";

export interface RoomKey {
  workspaceId: string;
  roomId: string;
}

export interface SandboxStatus {
  state: "off" | "starting" | "ready" | "busy";
  /** Including those that queue for a sandbox. */
  runs: number;
}

export interface SandboxPoolOptions {
  /** Runners kept started for no room yet. */
  warm?: number;
  /** Rooms that may have a runner at once. The warm ones are extra. */
  max?: number;
  runnerPath?: string;
  /** How long a runner may take over a run's next move, not counting the host's own work. */
  silenceMs?: number;
  /** The room's `status` changed. Runs in the async context that created the pool. */
  onStatus?: (room: RoomKey) => void;
}

/** Counts alone: the operator reads them, and may not know of any room. */
export interface SandboxCensus {
  /** Rooms that have a runner. */
  live: number;
  max: number;
  warm: number;
  /** Runs that have no ready runner yet. */
  queued: number;
  /** Runners have been lost so often that only a run starts one. */
  failing: boolean;
}

export interface SandboxPool {
  readonly tier: SandboxTier;
  /** A visitor arrived. Returns the function to call when they leave. */
  visit(room: RoomKey): () => void;
  /**
   * Runs the agent loop, calling `host` in the caller's async context. Rejects with the error of a callback that
   * throws; with `SandboxLostError` if the runner dies, once a callback in flight has ended; and with the signal's
   * reason at once on abort.
   */
  execute(room: RoomKey, host: RunHost, signal: AbortSignal): Promise<Outcome>;
  status(roomId: string): SandboxStatus;
  census(): SandboxCensus;
  close(): Promise<void>;
}

interface Room {
  key: RoomKey;
  visitors: number;
  runs: number;
  runner?: Runner;
  /** The order of last use, by which idle runners are evicted. */
  usedAt: number;
  announced: SandboxStatus;
}

/** A run that has no ready runner yet. */
interface Waiter {
  room: Room;
  resolve: (runner: Runner) => void;
  reject: (error: unknown) => void;
}

/** After this many losses with no run completed between them, only a run starts a runner. So nothing loops. */
const MAX_LOSSES = 3;
export const RUNNER_PATH: string = path.join(packageRoot, "dist", "runner.cjs");
const OFF: SandboxStatus = { state: "off", runs: 0 };

export async function createSandboxPool(options: SandboxPoolOptions = {}): Promise<SandboxPool> {
  const { warm = 1, max = 16, silenceMs = 60_000, runnerPath = RUNNER_PATH } = options;
  const onStatus = AsyncResource.bind((room: RoomKey) => options.onStatus?.(room));
  const launcher = await chooseLauncher(runnerPath);
  const rooms = new Map<string, Room>();
  const queue = new Set<Waiter>();
  const spares = new Set<Runner>();
  const living = new Set<Runner>();
  let clock = 0;
  let losses = 0;
  let closed = false;

  function start(): Runner {
    const runner = startRunner({ launcher, silenceMs, onReady: reconcile, onLost });
    living.add(runner);
    void runner.exited.then(() => living.delete(runner));
    return runner;
  }

  function onLost(runner: Runner): void {
    losses += 1;
    if (losses === MAX_LOSSES) log.warn({ output: runner.startupOutput }, "sandboxes keep failing");
    spares.delete(runner);
    for (const waiter of queue) {
      if (waiter.room.runner === runner) waiter.reject(new SandboxLostError("The room's sandbox could not start."));
    }
    for (const room of rooms.values()) if (room.runner === runner) room.runner = undefined;
    reconcile();
  }

  function draw(): Runner {
    const [runner = start()] = spares;
    spares.delete(runner);
    return runner;
  }

  function release(room: Room): void {
    room.runner?.kill();
    room.runner = undefined;
  }

  const housed = (): Room[] => [...rooms.values()].filter((room) => room.runner);

  /** Whether one more room can have a runner, after evicting the one that has been idle longest if need be. */
  function makeSpace(): boolean {
    if (housed().length < max) return true;
    const [idlest] = housed()
      .filter((room) => room.runs === 0)
      .sort((a, b) => a.usedAt - b.usedAt);
    if (idlest) release(idlest);
    return idlest !== undefined;
  }

  /** Brings the processes in line with the visitors and runs. Every change ends here. */
  function reconcile(): void {
    for (const room of rooms.values()) if (closed || room.visitors + room.runs === 0) release(room);
    for (const { room, resolve } of queue) {
      if (!room.runner && makeSpace()) room.runner = draw();
      if (room.runner?.state === "ready") resolve(room.runner);
    }
    if (!closed && losses < MAX_LOSSES) {
      // A visitor evicts nobody: with more open rooms than the cap, each arrival would cost a process for nothing.
      let free = max - housed().length;
      for (const room of rooms.values()) if (!room.runner && room.visitors > 0 && free-- > 0) room.runner = draw();
      while (spares.size < warm) spares.add(start());
    }
    for (const room of rooms.values()) {
      if (room.visitors + room.runs === 0) rooms.delete(room.key.roomId);
      announce(room);
    }
  }

  function announce(room: Room): void {
    const status = statusOf(room);
    if (status.state === room.announced.state && status.runs === room.announced.runs) return;
    room.announced = status;
    try {
      onStatus(room.key);
    } catch (error) {
      logFailure("announcing a sandbox's status", error);
    }
  }

  function enter(key: RoomKey, as: "visitors" | "runs"): Room {
    const room = rooms.get(key.roomId) ?? { key, visitors: 0, runs: 0, usedAt: 0, announced: OFF };
    if (room.key.workspaceId !== key.workspaceId) throw new CarrelError("not_found", "There is no such room.");
    rooms.set(key.roomId, room);
    room[as] += 1;
    room.usedAt = ++clock;
    return room;
  }

  function readyRunner(room: Room, signal: AbortSignal): Promise<Runner> {
    return new Promise((resolve, reject) => {
      const abort = (): void => waiter.reject(signal.reason);
      function dequeueAnd<T>(settle: (value: T) => void): (value: T) => void {
        return (value) => {
          queue.delete(waiter);
          signal.removeEventListener("abort", abort);
          settle(value);
        };
      }
      const waiter: Waiter = { room, resolve: dequeueAnd(resolve), reject: dequeueAnd(reject) };
      signal.addEventListener("abort", abort);
      queue.add(waiter);
      reconcile();
    });
  }

  reconcile();
  return {
    tier: describeTier(launcher.tier),
    status: (roomId) => statusOf(rooms.get(roomId)),
    census: () => ({
      live: housed().length,
      max,
      warm: spares.size,
      queued: queue.size,
      failing: losses >= MAX_LOSSES,
    }),

    visit(key) {
      const room = enter(key, "visitors");
      reconcile();
      let present = true;
      return () => {
        if (present) room.visitors -= 1;
        present = false;
        reconcile();
      };
    },

    async execute(key, host, signal) {
      signal.throwIfAborted();
      if (closed) throw shuttingDown();
      const boundHost = inCurrentContext(host);
      const room = enter(key, "runs");
      try {
        const runner = await readyRunner(room, signal);
        const outcome = await runner.execute(boundHost, signal);
        losses = 0;
        return outcome;
      } finally {
        room.runs -= 1;
        room.usedAt = ++clock;
        reconcile();
      }
    },

    async close() {
      closed = true;
      for (const waiter of queue) waiter.reject(shuttingDown());
      for (const runner of living) runner.kill();
      reconcile();
      await Promise.all([...living].map((runner) => runner.exited));
    },
  };
}

function statusOf(room: Room | undefined): SandboxStatus {
  if (!room || (!room.runner && room.runs === 0)) return OFF;
  if (room.runner?.state !== "ready") return { state: "starting", runs: room.runs };
  return { state: room.runs > 0 ? "busy" : "ready", runs: room.runs };
}

/** A runner's messages arrive in the context of whoever started its process, who may be another person entirely (P1). */
function inCurrentContext(host: RunHost): RunHost {
  return {
    transcript: AsyncResource.bind(host.transcript.bind(host)),
    modelStep: AsyncResource.bind(host.modelStep.bind(host)),
    callTool: AsyncResource.bind(host.callTool.bind(host)),
  };
}

function shuttingDown(): SandboxLostError {
  return new SandboxLostError("Carrel is shutting down.");
}
