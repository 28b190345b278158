import { AsyncLocalStorage } from "node:async_hooks";
import { spawn } from "node:child_process";
import fs from "node:fs/promises";
import path from "node:path";
import { describe, expect, it, vi } from "vitest";
import {
  call,
  heldReply,
  neverAborted,
  question,
  resultOf,
  room,
  says,
  scriptedHost,
  useRunnerBundle,
} from "@/test/sandbox";
import { SandboxLostError } from "./sandbox-lost-error";

// Only to see the processes: each call goes through to the real thing.
vi.mock("node:child_process", async (original) => {
  const real = await original();
  return { ...real, spawn: vi.fn(real.spawn) };
});
const launched = () => spawn.mock.results.map((result) => result.value);
const alive = () => launched().filter((child) => child.exitCode === null && child.signalCode === null);

const bundle = useRunnerBundle();
const [a, b, c] = ["a", "b", "c"].map(room);
const becomes = (pool, key, state) => expect.poll(() => pool.status(key.roomId).state).toBe(state);
const finishOneRun = (pool, key) => pool.execute(key, scriptedHost([says("Done")]), neverAborted);

function startHeldRun(pool, key, signal = neverAborted) {
  const held = heldReply();
  const host = scriptedHost([held.reply]);
  return { ...held, host, outcome: pool.execute(key, host, signal) };
}

describe("a run", () => {
  it("alternates model steps and tool calls until a reply has no call, even to made-up tools", async () => {
    const pool = await bundle.pool();
    const madeUp = { id: "2", name: "no such tool ☃\n", arguments: "{not json" };
    const replies = [{ ...says("", call("1"), madeUp), providerState: [{ signature: "s" }] }, says("Four")];
    const host = scriptedHost(replies);
    const callTool = vi.spyOn(host, "callTool");

    expect(await pool.execute(a, host, neverAborted)).toBe("finished");
    expect(callTool.mock.calls).toEqual([[call("1")], [madeUp]]);
    expect(host.modelSaw).toEqual([[question], [question, replies[0], resultOf(call("1")), resultOf(madeUp)]]);
  });

  it("stops when told, holds no process, and resumes in a fresh one at the call that lacks a result", async () => {
    const pool = await bundle.pool();
    const reply = says("", call("1"), call("2", "request_access"), call("3"));
    const first = scriptedHost([reply]);
    const { callTool } = first;
    first.callTool = async (toolCall) => (toolCall.id === "2" ? "stop" : callTool(toolCall));
    expect(await pool.execute(a, first, neverAborted)).toBe("stopped");
    expect(first.steps).toEqual([question, reply, resultOf(call("1"))]);
    await expect.poll(alive).toEqual([]);

    const second = scriptedHost([says("Four")], first.steps);
    expect(await pool.execute(a, second, neverAborted)).toBe("finished");
    expect(second.steps).toEqual([question, reply, ...reply.toolCalls.map(resultOf), says("Four")]);

    const third = scriptedHost([], second.steps);
    expect(await pool.execute(a, third, neverAborted)).toBe("finished");
    expect(third.modelSaw).toEqual([]);
  });

  it("shares its room's process with other runs, each in its own caller's context", async () => {
    const actor = new AsyncLocalStorage();
    const pool = await bundle.pool();
    actor.run("visitor", () => pool.visit(a));
    const runs = ["ann", "bob", undefined].map((name) => {
      const held = heldReply(says("", call(`by ${name}`)));
      const host = scriptedHost([held.reply, says("Done")]);
      const seen = [];
      const watched = Object.fromEntries(
        ["transcript", "modelStep", "callTool"].map((method) => [
          method,
          (input) => (seen.push(actor.getStore()), host[method](input)),
        ]),
      );
      const execute = () => pool.execute(a, watched, neverAborted);
      return { name, held, host, seen, outcome: name ? actor.run(name, execute) : execute() };
    });
    await Promise.all(runs.map((run) => run.held.reached));
    expect(pool.status("a")).toEqual({ state: "busy", runs: 3 });
    expect(alive()).toHaveLength(1);

    for (const { name, held, host, seen, outcome } of runs.toReversed()) {
      held.release();
      expect(await outcome).toBe("finished");
      expect(seen).toEqual([name, name, name, name]);
      expect(host.modelSaw[1].at(-1).callId).toBe(`by ${name}`);
    }
  });

  it("fails alone when its host throws, is aborted, or gives a malformed or oversized reply", async () => {
    const pool = await bundle.pool();
    const bystander = startHeldRun(pool, a);
    const failure = new Error("The provider is down");
    const run = (...replies) => pool.execute(a, scriptedHost(replies), neverAborted);
    await expect(run(() => Promise.reject(failure))).rejects.toBe(failure);
    await expect(run(says("", { id: "1", name: "query", arguments: undefined }))).rejects.toThrow(/arguments/);
    const large = (id) => says("x".repeat(9 * 2 ** 20), call(id));
    expect(await run(large("1"), "stop")).toBe("stopped");
    await expect(run(large("1"), large("2"))).rejects.toMatchObject({ code: "too_large" });

    const controller = new AbortController();
    const held = heldReply(says("", call("late")));
    const host = scriptedHost([held.reply]);
    const aborted = pool.execute(a, host, controller.signal);
    await held.reached;
    controller.abort("cancelled");
    await expect(aborted).rejects.toBe("cancelled");
    await expect(pool.execute(a, host, controller.signal)).rejects.toBe("cancelled");
    held.release();

    bystander.release();
    expect(await bystander.outcome).toBe("finished");
    expect(host.steps.map((step) => step.role)).toEqual(["user", "assistant"]);
  });

  it("is lost when its runner is killed, but only after the step in flight, and then resumes", async () => {
    const pool = await bundle.pool();
    const held = heldReply(says("", call("1")));
    const host = scriptedHost([held.reply, says("Four")]);
    const outcome = pool.execute(a, host, neverAborted).catch((error) => ({ error, stored: host.steps.length }));
    await held.reached;
    alive()[0].kill("SIGKILL");
    await expect.poll(() => pool.status("a").state).not.toBe("busy");
    held.release();
    expect(await outcome).toEqual({ error: expect.any(SandboxLostError), stored: 2 });

    expect(await pool.execute(a, host, neverAborted)).toBe("finished");
    expect(host.steps).toEqual([question, says("", call("1")), resultOf(call("1")), says("Four")]);
  });
});

describe("a room's sandbox", () => {
  it("lives while there is a visitor or a run, and announces each change", async () => {
    const seen = [];
    const pool = await bundle.pool({ onStatus: (key) => seen.push([key, pool.status(key.roomId).state]) });
    const [leaveOne, leaveTwo] = [pool.visit(a), pool.visit(a)];
    await becomes(pool, a, "ready");
    leaveOne();
    leaveOne();
    expect(pool.status("a")).toEqual({ state: "ready", runs: 0 });

    const run = startHeldRun(pool, a);
    await run.reached;
    leaveTwo();
    run.release();
    expect(await run.outcome).toBe("finished");
    expect(seen).toEqual(["starting", "ready", "busy", "off"].map((state) => [a, state]));
    await expect.poll(alive).toEqual([]);
  });

  it("comes from the warm pool, which is refilled, and is never handed on", async () => {
    const pool = await bundle.pool({ warm: 1 });
    const [first] = alive();
    const leave = pool.visit(a);
    const [, second] = alive();
    leave();
    await expect.poll(alive).toEqual([second]);
    expect(first.signalCode).toBe("SIGKILL");
  });

  it("is evicted when it has been idle longest and a run needs its place", async () => {
    const pool = await bundle.pool({ max: 2 });
    const leaves = [a, b, c].map((key) => pool.visit(key));
    await becomes(pool, b, "ready");
    expect(pool.status("c").state).toBe("off");

    await finishOneRun(pool, a);
    await finishOneRun(pool, c);
    expect(["a", "b", "c"].map((id) => pool.status(id).state)).toEqual(["ready", "off", "ready"]);
    await expect.poll(alive).toHaveLength(2);

    leaves[0]();
    await becomes(pool, b, "ready");
  });

  it("is kept while busy, so other rooms' runs queue in order and can be cancelled", async () => {
    const pool = await bundle.pool({ max: 1 });
    const controller = new AbortController();
    const busy = startHeldRun(pool, a);
    const cancelled = startHeldRun(pool, room("d"), controller.signal);
    const [next, last] = [startHeldRun(pool, b), startHeldRun(pool, c)];
    await busy.reached;
    expect(pool.status("b")).toEqual({ state: "starting", runs: 1 });
    controller.abort("cancelled");
    await expect(cancelled.outcome).rejects.toBe("cancelled");
    expect(pool.status("d")).toEqual({ state: "off", runs: 0 });

    busy.release();
    await next.reached;
    expect(last.host.modelSaw).toEqual([]);
    next.release();
    last.release();
    expect(await Promise.all([busy.outcome, next.outcome, last.outcome])).toEqual(Array(3).fill("finished"));
  });

  it("refuses a room's id under another workspace", async () => {
    const pool = await bundle.pool();
    pool.visit(a);
    await expect(finishOneRun(pool, { ...a, workspaceId: "other" })).rejects.toMatchObject({ code: "not_found" });
  });
});

describe("the pool", () => {
  it("ends every process and run when it closes", async () => {
    const pool = await bundle.pool({ warm: 1, max: 1 });
    const running = startHeldRun(pool, a);
    const outcomes = Promise.allSettled([running.outcome, finishOneRun(pool, b)]);
    await running.reached;
    await pool.close();
    pool.visit(c);
    expect(alive()).toEqual([]);
    running.release();
    expect(await outcomes).toEqual(Array(2).fill({ status: "rejected", reason: expect.any(SandboxLostError) }));
    await expect(finishOneRun(pool, a)).rejects.toThrow("shutting down");
  });

  it("gives up on a runner that cannot start, tries once for each run, and recovers", async () => {
    const runnerPath = path.join(bundle.folder, "fragile.cjs");
    await expect(bundle.pool({ runnerPath })).rejects.toThrow("runner is missing");
    const breakRunner = () => fs.writeFile(runnerPath, "throw new RangeError('broken' + ' build')");
    await breakRunner();
    await expect(bundle.pool({ runnerPath })).rejects.toThrow("cannot start: RangeError: broken build");

    await fs.copyFile(bundle.runnerPath, runnerPath);
    const pool = await bundle.pool({ runnerPath });
    await breakRunner();
    spawn.mockClear();
    pool.visit(a);
    await becomes(pool, a, "off");
    expect(launched()).toHaveLength(3);
    await expect(finishOneRun(pool, a)).rejects.toThrow("could not start");
    expect(launched()).toHaveLength(4);

    await fs.copyFile(bundle.runnerPath, runnerPath);
    expect(await finishOneRun(pool, a)).toBe("finished");
    pool.visit(b);
    await becomes(pool, b, "ready");
  });
});
