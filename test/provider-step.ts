import { z } from "zod";
import { querySchema } from "../lib/data/query";
import { requestAccessSchema } from "../lib/data/tool-schemas";
import { providerModel } from "../server/models/providers/provider-model";

export const kinds = ["openai-compatible", "openai", "anthropic", "google"];
export const API_KEY = "sk-planted-key-7391";

const tools = Object.entries({
  query: querySchema,
  request_access: requestAccessSchema,
  list_datasets: z.object({}),
}).map(([name, schema]) => ({ name, description: name, parameters: z.toJSONSchema(schema, { target: "draft-7" }) }));

export const user = (text) => ({ role: "user", text });
export const answered = ({ id, name }, output) => ({ role: "tool", callId: id, name, outcome: { ok: true, output } });

/** One step of a provider's model on loopback. The messages pass through JSON, as stored steps do. */
export function providerStep(settings, messages = [user("Hello")], request = {}) {
  return providerModel({ model: "test-model", apiKey: API_KEY, ...settings }, ["127.0.0.1"])({
    instructions: "Be brief.",
    messages: JSON.parse(JSON.stringify(messages)),
    tools,
    signal: new AbortController().signal,
    onText: () => {},
    ...request,
  });
}

export function sendEvents(response, events) {
  response.writeHead(200, { "content-type": "text/event-stream" });
  response.end(events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join(""));
}
