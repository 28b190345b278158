import { once } from "node:events";
import { inspect } from "node:util";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { loopbackServer } from "@/test/loopback-server";
import { API_KEY, kinds, providerStep, sendEvents } from "@/test/provider-step";
import { providerModel } from "./provider-model";

const PAGE = "intranet-page-5527";
const printed = [];
beforeEach(() => {
  for (const level of ["log", "info", "warn", "error"]) {
    vi.spyOn(console, level).mockImplementation((...line) => printed.push(line));
  }
});
afterEach(() => {
  vi.restoreAllMocks();
  expect(printed.splice(0)).toEqual([]);
});

/** The sentence that a step fails with. Nothing reachable from the error may hold the key or a foreign page. */
async function failureOf(settings) {
  const error = await providerStep(settings).catch((reason) => reason);
  expect(error).toMatchObject({ name: "CarrelError", code: "provider_error" });
  expect(inspect(error, { depth: null })).not.toMatch(new RegExp(`${API_KEY}|${PAGE}`));
  return error.message;
}

const failing = (status, body) =>
  loopbackServer((response) => response.writeHead(status, PAGE, { "retry-after-ms": "1", location: "/" }).end(body));

/** Fits the error format of all four kinds. */
const errorBody = (code, message) =>
  JSON.stringify({ type: "error", error: { type: "some_error", code, status: "FAILED", message } });

describe.each(kinds)("a failing provider of the kind %s", (kind) => {
  it.each([
    [401, `Incorrect key ${API_KEY}`, "did not accept the API key."],
    [400, "API key not valid", "did not accept the API key."],
    [403, "No", 'may use "test-model"'],
    [404, "No such model", 'does not know the model "test-model"'],
    [429, "Slow down", "has been reached: Slow down"],
    [400, `Context too\nlong for ${API_KEY}`, "status 400: Context too long for [API key]"],
    [503, "Overloaded", "failed with status 503: Overloaded"],
  ])("explains status %i, %j", async (status, message, expected) => {
    const { url } = await failing(status, errorBody(status, message));
    expect(await failureOf({ kind, url })).toContain(expected);
  });

  it.each([
    [200, `<html>${PAGE}</html>`, "did not answer as a model provider"],
    [200, `data: ${PAGE}\n\n`, "did not answer as a model provider"],
    [200, `data: {"message": "${PAGE}"}\n\n`, "did not answer as a model provider"],
    [400, `{"message": "${PAGE}"}`, "status 400."],
    [500, PAGE, "status 500."],
    [302, PAGE, "redirect"],
  ])("does not quote something else that answers %i, %j", async (status, body, expected) => {
    const { url } = await failing(status, body);
    expect(await failureOf({ kind, url })).toContain(expected);
  });
});

describe("a step", () => {
  const kind = "openai-compatible";
  const start = { choices: [{ delta: { content: "Half" } }] };
  const streamOn = (response) => response.writeHead(200).write(`data: ${JSON.stringify(start)}\n\n`);

  it("says when the server cannot be reached", async () => {
    const server = await loopbackServer((response) => response.destroy());
    // With no answer to name a pause, the SDK waits 2 and then 4 seconds between its tries.
    const later = setTimeout;
    vi.spyOn(globalThis, "setTimeout").mockImplementation((work, ms, ...args) =>
      later(work, ms === 2000 || ms === 4000 ? 1 : ms, ...args),
    );
    expect(await failureOf({ kind, url: server.url })).toBe(
      `${server.host} could not be reached: the connection failed.`,
    );
    expect(server.requests).toHaveLength(3);
  });

  it.each([
    [{ error: { message: `Out of memory, ${API_KEY}` } }, "reported an error: Out of memory, [API key]"],
    [{ choices: [{ delta: {}, finish_reason: "length" }] }, "length limit"],
    [{ choices: [{ delta: {}, finish_reason: "content_filter" }] }, "content filter"],
  ])("does not pass off half a reply that ends in %j", async (end, expected) => {
    const { url } = await loopbackServer((response) => sendEvents(response, [start, end]));
    expect(await failureOf({ kind, url })).toContain(expected);
  });

  it("fails, and is not retried, when the connection is cut half-way", async () => {
    let open;
    const { url, requests } = await loopbackServer((response) => streamOn((open = response)));
    await expect(providerStep({ kind, url }, undefined, { onText: () => open.destroy() })).rejects.toThrow("broke off");
    expect(requests).toHaveLength(1);
  });

  it.each(["is aborted", "has a reader that throws"])("hangs up, and keeps the reason, when it %s", async (how) => {
    let hungUp;
    const { url } = await loopbackServer((response) => {
      hungUp = once(response, "close");
      streamOn(response);
    });
    const controller = new AbortController();
    const reason = new Error("cancelled");
    function onText() {
      if (how !== "is aborted") throw reason;
      controller.abort(reason);
    }
    await expect(providerStep({ kind, url }, undefined, { signal: controller.signal, onText })).rejects.toBe(reason);
    await hungUp;
  });

  it("sends nothing to a private address without an allowance, or with a mangled key", async () => {
    const { url, requests } = await failing(400, "");
    const step = providerModel({ kind, url, model: "m", apiKey: null }, [])({});
    await expect(step).rejects.toMatchObject({ code: "forbidden" });
    expect(await failureOf({ kind, url, apiKey: `${API_KEY}\nmore` })).toContain("line break");
    await expect(providerStep({ kind, url: null })).rejects.toThrow("needs its server's address");
    expect(requests).toEqual([]);
  });
});
