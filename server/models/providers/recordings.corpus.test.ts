import fs from "node:fs/promises";
import path from "node:path";
import { expect, it } from "vitest";
import { loopbackServer } from "@/test/loopback-server";
import { answered, providerStep, sendEvents, user } from "@/test/provider-step";

const folder = path.join(process.env.CARREL_CORPUS, "llm-streams");
const city = { location: "San Francisco" };
const report = ["json", { elements: [{ ...city, temperature: 58, condition: "sunny" }] }];

/** Each recording's kind, and its calls as `[name, arguments]`. */
const recordings = {
  "alibaba-tool-call.chunks.txt": ["openai-compatible", ["weather", city]],
  "anthropic-fallback-tool-call.sse": ["openai-compatible", ["read_file", { path: "a.txt" }]],
  "anthropic-json-tool.1.chunks.txt": ["anthropic", report],
  "anthropic-json-tool.2.chunks.txt": ["anthropic", report],
  "anthropic-tool-no-args.chunks.txt": ["anthropic", ["updateIssueList", {}]],
  "azure-tool-call.1.chunks.txt": ["openai", ["weather", city]],
  "deepseek-tool-call.chunks.txt": ["openai-compatible", ["weather", city]],
  "google-stream-tool-call-arguments.chunks.txt": [
    "google",
    ["getWeather", { location: "Boston" }],
    ["getWeather", city],
  ],
  "google-tool-call-gemini3.chunks.txt": ["google", ["weather", city]],
  "google-tool-call.chunks.txt": ["google", ["weather", city]],
  "groq-tool-call.chunks.txt": ["openai-compatible", ["weather", {}]],
  "mistral-incremental-tool-call.chunks.txt": [
    "openai-compatible",
    ["webSearchTool", { query: "current Berlin weather" }],
  ],
  "mistral-tool-call.chunks.txt": ["openai-compatible", ["weather", city]],
  "openai-client-tool-search.2.chunks.txt": [
    "openai",
    ["get_weather", { location: "San Francisco, CA", unit: "fahrenheit" }],
  ],
  "openai-reasoning-encrypted-content.1.chunks.txt": ["openai", ["calculator", { a: 12, b: 7, op: "add" }]],
  "xai-tool-call.chunks.txt": ["openai-compatible", ["weather", city]],
};

/** Serves the recording's responses in turn, then the first again. */
async function replay(file) {
  const recorded = await fs.readFile(path.join(folder, file), "utf8");
  if (file.endsWith(".sse")) return { recorded, ...(await loopbackServer((response) => response.end(recorded))) };
  const responses = [];
  for (const event of recorded
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))) {
    if (responses.length === 0 || event.type === "response.created") responses.push([]);
    responses.at(-1).push(event);
  }
  let turn = 0;
  const server = await loopbackServer((response) => sendEvents(response, responses[turn++ % responses.length]));
  return { recorded, events: responses.flat(), ...server };
}

it("covers every recording", async () => {
  expect((await fs.readdir(folder)).sort()).toEqual(Object.keys(recordings).sort());
});

it.each(Object.entries(recordings))(
  "gets the tool calls of %s, and returns its signatures",
  async (file, [kind, ...calls]) => {
    const { url, requests, recorded } = await replay(file);
    const { message } = await providerStep({ kind, url });
    expect(message.toolCalls.map((call) => [call.name, call.arguments])).toEqual(calls);

    const results = message.toolCalls.map((call) => answered(call, "result-4410"));
    const next = await providerStep({ kind, url }, [user("Hello"), message, ...results]);
    expect(next.message.toolCalls.map(({ id }) => id)).not.toContain(message.toolCalls[0].id);
    expect(requests[1].body).toContain("result-4410");
    for (const [signature] of recorded.matchAll(/"thoughtSignature":"[^"]+"/g))
      expect(requests[1].body).toContain(signature);
  },
);

it("carries a recorded conversation to its end, sending encrypted reasoning back whole", async () => {
  const { url, requests, events } = await replay("openai-reasoning-encrypted-content.1.chunks.txt");
  const steps = [user("Hello")];
  while (steps.at(-1).role !== "assistant") {
    const { message } = await providerStep({ kind: "openai", model: "gpt-5", url }, steps);
    steps.push(message, ...message.toolCalls.map((call) => answered(call, 1)));
  }
  expect(steps).toHaveLength(8);
  expect(steps.at(-1).text).toContain("570");
  const { item } = events.find((event) => event.type === "response.output_item.done");
  expect(JSON.parse(requests[0].body).include).toEqual(["reasoning.encrypted_content"]);
  expect(requests[3].body).toContain(`"encrypted_content":"${item.encrypted_content}"`);
});
