import { LLMock } from "@copilotkit/aimock";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { loopbackServer } from "@/test/loopback-server";
import { answered, API_KEY, kinds, providerStep, sendEvents, user } from "@/test/provider-step";
import { baseUrlOf } from "./connect-provider";
import { portableSchema } from "./portable-schema";

const ANSWER = "There are forty-two people, in three departments.";
const QUERY = { from: "people", where: [{ field: "team", op: "contains", value: 'é"' }] };
const mock = new LLMock({ port: 0, host: "127.0.0.1", chunkSize: 8 });

beforeAll(async () => {
  mock.onMessage("Invent", {
    toolCalls: ["read.salary", "constructor"].map((name) => ({ id: "same", name, arguments: "{}" })),
  });
  mock.on({ hasToolResult: true }, { content: ANSWER });
  mock.onMessage("Hello", { content: ANSWER });
  mock.onMessage("Count", { toolCalls: [{ id: "call_0", name: "query", arguments: JSON.stringify(QUERY) }] });
  mock.onMessage("Think", { reasoning: "A private thought", toolCalls: [{ name: "query", arguments: "{}" }] });
  await mock.start();
});
afterAll(() => mock.stop());
afterEach(() => vi.unstubAllEnvs());

/** The mock, behind a listener that sees each request as it was sent. `edit` changes the reply. */
function mockProvider(edit = (body) => body) {
  return loopbackServer(async (response, { path, body }) => {
    const reply = await fetch(mock.url + path, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    response.writeHead(reply.status, { "content-type": "text/event-stream" }).end(edit(await reply.text()));
  });
}

describe.each(kinds)("a model of the kind %s", (kind) => {
  it("streams its text, and sends its key and instructions", async () => {
    const { url, requests } = await mockProvider();
    const deltas = [];
    const { message } = await providerStep({ kind, url }, undefined, { onText: (delta) => deltas.push(delta) });
    expect(message).toMatchObject({ role: "assistant", text: ANSWER, toolCalls: [] });
    expect(deltas.length).toBeGreaterThan(3);
    expect(deltas.join("")).toBe(ANSWER);
    expect(JSON.stringify(requests[0].headers)).toContain(API_KEY);
    expect(requests[0].body).toContain("Be brief.");
  });

  it("proposes a tool call, and is sent its result", async () => {
    const { url, requests } = await mockProvider();
    const { message } = await providerStep({ kind, url }, [user("Count")]);
    expect(message.toolCalls).toEqual([{ id: expect.any(String), name: "query", arguments: QUERY }]);

    const next = await providerStep({ kind, url }, [user("Count"), message, answered(message.toolCalls[0], [[90210]])]);
    expect(next.message.text).toBe(ANSWER);
    expect(requests[1].body).toContain("[[90210]]");
  });

  it("gives unique ids when the server repeats them, and passes on made-up tools", async () => {
    const { url } = await mockProvider();
    const call = { id: "same", name: "query", arguments: QUERY };
    const earlier = [user("Count"), { role: "assistant", text: "", toolCalls: [call] }, answered(call, 1)];
    const { message } = await providerStep({ kind, url }, [...earlier, user("Invent")]);
    expect(message.toolCalls.map(({ name }) => name)).toEqual(["read.salary", "constructor"]);
    expect(new Set(["same", ...message.toolCalls.map(({ id }) => id)]).size).toBe(3);
  });

  it("is sent schemas in the common subset", async () => {
    const { url, requests } = await mockProvider();
    await providerStep({ kind, url });
    const tools = JSON.stringify(JSON.parse(requests[0].body).tools);
    expect(tools).not.toMatch(/"(oneOf|const|\$schema)"|"strict":true/);
    for (const kept of ['"contains"', '"not_null"', "The field is at least this"]) expect(tools).toContain(kept);
    JSON.parse(tools, (_, node) => {
      if (node?.anyOf) expect(Object.keys(node)).toEqual(["anyOf"]);
      return node;
    });
  });

  it("takes no key from the server's environment", async () => {
    for (const name of ["OPENAI", "ANTHROPIC", "GOOGLE_GENERATIVE_AI"]) vi.stubEnv(`${name}_API_KEY`, "operators-own");
    vi.stubEnv("ANTHROPIC_AUTH_TOKEN", "operators-own");
    const { url, requests } = await mockProvider();
    await providerStep({ kind, url, apiKey: null });
    expect(JSON.stringify(requests)).not.toContain("operators-own");
  });

  it("fails when its stream ends half-way", async () => {
    const { url } = await mockProvider((body) => body.slice(0, body.indexOf("\n\n", body.indexOf("forty")) + 2));
    await expect(providerStep({ kind, url })).rejects.toMatchObject({
      code: "provider_error",
      message: expect.stringContaining("broke off"),
    });
  });
});

it("asks OpenAI to store nothing, and switches strict mode off", async () => {
  const { url, requests } = await mockProvider();
  await providerStep({ kind: "openai", url });
  expect(JSON.parse(requests[0].body)).toMatchObject({ store: false, tools: Array(3).fill({ strict: false }) });
});

it.each(["anthropic", "openai-compatible"])(
  "returns reasoning to the %s model that wrote it, and no other",
  async (kind) => {
    const { url, requests } = await mockProvider();
    const { message } = await providerStep({ kind, url }, [user("Think")]);
    expect(message.text).toBe("");
    const steps = [user("Think"), message, answered(message.toolCalls[0], 1)];
    await providerStep({ kind, url }, steps);
    await providerStep({ kind, url, model: "another" }, steps);
    expect(requests.map(({ body }) => body.includes("A private thought"))).toEqual([false, true, false]);
  },
);

describe("an OpenAI-compatible server", () => {
  const kind = "openai-compatible";
  const replying = (...deltas) =>
    loopbackServer((response) =>
      sendEvents(response, [
        ...deltas.map((delta) => ({ choices: [{ delta }] })),
        { choices: [{ delta: {}, finish_reason: "stop" }], usage: { prompt_tokens: 11, completion_tokens: 7 } },
      ]),
    );

  it("may omit ids and garble arguments, and is still sent a history that it can accept", async () => {
    const calls = [
      { index: 0, function: { name: "query", arguments: '{"from": "peo' } },
      { index: 1, function: { name: "no.such tool", arguments: "null" } },
    ];
    const { url, requests } = await replying({ tool_calls: calls });
    const { message, usage } = await providerStep({ kind, url });
    expect(usage).toEqual({ inputTokens: 11, outputTokens: 7 });
    expect(message.toolCalls.map((call) => call.arguments)).toEqual(['{"from": "peo', null]);
    const [first, second] = message.toolCalls;
    expect(first.id).not.toBe(second.id);

    const denied = { ...answered(first), outcome: { ok: false, error: { code: "invalid_input", message: "No." } } };
    await providerStep({ kind, url }, [user("Hello"), message, user("Hurry"), denied]);
    expect(JSON.parse(requests[1].body).messages.slice(2)).toMatchObject([
      { tool_calls: ["query", "no_such_tool"].map((name) => ({ function: { name, arguments: "{}" } })) },
      { tool_call_id: first.id, content: expect.stringContaining("invalid_input") },
      { tool_call_id: second.id, content: expect.stringContaining("not_run") },
      { role: "user", content: "Hurry" },
    ]);
  });

  it("gets its signatures back, but no reasoning under a name that it did not use", async () => {
    const extra_content = { google: { thought_signature: "signed" } };
    const call = { index: 0, id: "1", function: { name: "query", arguments: "{}" }, extra_content };
    const { url, requests } = await replying({ reasoning: "A private thought" }, { tool_calls: [call] });
    const { message } = await providerStep({ kind, url });
    await providerStep({ kind, url }, [user("Hello"), message, answered(message.toolCalls[0], 1)]);
    expect(JSON.parse(requests[1].body).messages[2].tool_calls).toMatchObject([{ extra_content }]);
    expect(requests[1].body).not.toContain("A private thought");
  });
});

it.each([
  ["openai", null, "https://api.openai.com/v1"],
  ["anthropic", null, "https://api.anthropic.com/v1"],
  ["openai-compatible", "http://localhost:11434/", "http://localhost:11434/v1"],
  ["openai-compatible", "https://models.example/api/v2/", "https://models.example/api/v2"],
  ["openai-compatible", "https://models.example/chat/completions", "https://models.example"],
])("calls a %s model whose address is %s at %s, whatever the environment says", (kind, url, expected) => {
  for (const name of ["OPENAI_BASE_URL", "ANTHROPIC_BASE_URL"]) vi.stubEnv(name, "https://elsewhere.example");
  expect(baseUrlOf({ kind, url })).toBe(expected);
});

it("leaves an argument alone that is named like a schema keyword", () => {
  const properties = { const: { type: "string", maxLength: 9 }, oneOf: { type: "number" }, format: { enum: ["csv"] } };
  expect(portableSchema({ type: "object", properties })).toEqual({ type: "object", properties });
});
