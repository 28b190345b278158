import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { bundleRunner } from "../scripts/bundle-runner";
import { createSandboxPool } from "../server/runs/sandbox/pool";

/** A scratch folder with a freshly bundled runner, for the tests of one file. */
export function useRunnerBundle() {
  const bundle = {
    folder: "",
    runnerPath: "",
    async pool(options = {}) {
      const pool = await createSandboxPool({ warm: 0, runnerPath: bundle.runnerPath, ...options });
      onTestFinished(() => pool.close());
      return pool;
    },
  };
  beforeAll(async () => {
    bundle.folder = await fs.realpath(await fs.mkdtemp(path.join(os.tmpdir(), "carrel-sandbox-")));
    bundle.runnerPath = path.join(bundle.folder, "runner.cjs");
    await bundleRunner(bundle.runnerPath);
  });
  afterAll(() => fs.rm(bundle.folder, { recursive: true }));
  return bundle;
}

export const room = (roomId) => ({ workspaceId: "workspace", roomId });
export const neverAborted = new AbortController().signal;

export const question = { role: "user", text: "How many?" };
export const call = (id, name = "query") => ({ id, name, arguments: { id } });
export const says = (text, ...toolCalls) => ({ role: "assistant", text, toolCalls });
export const resultOf = ({ id, name }) => ({ role: "tool", callId: id, name, outcome: { ok: true, output: id } });

/** A host that stores its steps and gives the scripted replies in order. A reply may be a function. */
export function scriptedHost(replies, steps = [question]) {
  const host = {
    steps: [...steps],
    modelSaw: [],
    transcript: async () => host.steps,
    async modelStep(messages) {
      const next = replies[host.modelSaw.push(messages) - 1];
      const reply = typeof next === "function" ? await next() : next;
      if (reply !== "stop") host.steps.push(reply);
      return reply;
    },
    async callTool(toolCall) {
      host.steps.push(resultOf(toolCall));
      return resultOf(toolCall);
    },
  };
  return host;
}

/** A scripted reply that is held back until `release`. `reached` resolves once the model has been asked for it. */
export function heldReply(reply = says("Done")) {
  const held = {};
  const released = new Promise((resolve) => (held.release = () => resolve(reply)));
  held.reached = new Promise((resolve) => {
    held.reply = () => {
      resolve();
      return released;
    };
  });
  return held;
}
