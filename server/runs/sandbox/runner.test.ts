import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { describe, expect, it, vi } from "vitest";
import { EXECUTE, MAX_MESSAGE_BYTES } from "@/lib/runner/protocol";
import { heldReply, neverAborted, question, room, says, scriptedHost, useRunnerBundle } from "@/test/sandbox";
import { SandboxLostError } from "./sandbox-lost-error";

const bundle = useRunnerBundle();

/** A pool of stand-ins for the runner, which connect properly and then run `body` for each ticket. */
async function poolRunning(body, options = {}) {
  const runnerPath = path.join(bundle.folder, `${randomUUID()}.cjs`);
  await fs.writeFile(
    runnerPath,
    `const waiting = [];
    const send = (message) => console.log(JSON.stringify({ jsonrpc: "2.0", ...message }));
    const request = (method, params) => new Promise((done) => send({ id: waiting.push(done) - 1, method, params }));
    const ask = async (name, input) => (await request("tools/call", { name, arguments: input })).structuredContent?.reply;
    require("node:readline").createInterface(process.stdin).on("line", async (line) => {
      const { id, method, params, result } = JSON.parse(line);
      if (method !== "${EXECUTE}") return waiting[id](result);
      const { ticket } = params;
      ${body}
    });
    request("initialize", { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "t", version: "1" } })
      .then(() => send({ method: "notifications/initialized" }));`,
  );
  return bundle.pool({ runnerPath, ...options });
}

const load = `await ask("transcript", { ticket });`;
const step = `ask("model_step", { ticket, messages: [] });`;
const finish = `await ask("finish", { ticket });`;

describe("a runner that is not to be trusted", () => {
  it("is served while it keeps to the protocol", async () => {
    const pool = await poolRunning(`${load} await ${step} ${finish}`);
    expect(await pool.execute(room("a"), scriptedHost([says("Done")]), neverAborted)).toBe("finished");
  });

  it.each([
    ["sends malformed messages", `${load} await ask("model_step", { ticket, messages: [{ role: "system" }] });`],
    ["calls a tool that the host lacks", `${load} await ask("read_file", { ticket }).catch(() => {});`],
    ["loads the steps twice", `${load} ${load}`],
    ["skips loading the steps", `await ${step}`],
    ["prints noise", `${load} console.log("noise\\n".repeat(1000));`],
    ["sends too much", `${load} await ask("model_step", { ticket, messages: "x".repeat(${MAX_MESSAGE_BYTES}) });`],
    ["outgrows its heap", `${load} globalThis.kept = Array.from({ length: 60 }, () => Array(1e6).fill(0.5));`],
  ])("is ended, without reaching the model, when it %s", async (_, body) => {
    const pool = await poolRunning(`${body} await ${step} ${finish}`);
    const host = scriptedHost([says("Done")]);
    await expect(pool.execute(room("a"), host, neverAborted)).rejects.toBeInstanceOf(SandboxLostError);
    expect(host.modelSaw).toEqual([]);
  });

  it("is ended when it hangs", async () => {
    const pool = await poolRunning("for (;;);", { silenceMs: 50 });
    await expect(pool.execute(room("a"), scriptedHost([]), neverAborted)).rejects.toBeInstanceOf(SandboxLostError);
  });

  it("gets nothing for a live ticket of another runner", async () => {
    // It hands its own ticket to the model, and presents the one in its question if there is one.
    const pool = await poolRunning(`
      const [{ text }] = await ask("transcript", { ticket });
      if (text.length === 36) await ask("call_tool", { ticket: text, call: { id: "1", name: "query", arguments: {} } });
      await ask("model_step", { ticket, messages: [{ role: "user", text: ticket }] });
      ${finish}`);
    const held = heldReply();
    const owner = scriptedHost([held.reply]);
    const callTool = vi.spyOn(owner, "callTool");
    const outcome = pool.execute(room("a"), owner, neverAborted);
    await held.reached;

    const outsider = scriptedHost([says("Done")], [{ ...question, text: owner.modelSaw[0][0].text }]);
    await expect(pool.execute(room("b"), outsider, neverAborted)).rejects.toBeInstanceOf(SandboxLostError);
    held.release();
    expect(await outcome).toBe("finished");
    expect(callTool).not.toHaveBeenCalled();
  });
});
