import { once } from "node:events";
import { recordingServer } from "./recording-server";

export interface Turn {
  /** The whole prompt. */
  messages: { role: string; content: string }[];
  /** The tool results so far, parsed. */
  results: unknown[];
  /** Streams a piece of the reply's text. */
  say(piece: string): void;
  /** Reports the tokens that the step used. */
  report(input: number, output: number): void;
  /** Drops the connection, after what has been said. */
  breakOff(): void;
  /** Resolves when the caller hangs up. */
  closed: Promise<unknown>;
}

/** Gives the tool call to make, if any. */
export type Script = (turn: Turn) => Promise<[string, unknown] | undefined> | [string, unknown] | undefined;

/** Makes these calls, one a step, and then repeats its last result as its answer, as a careless model might. */
export function callsThenEchoes(...calls: [string, unknown][]): Script {
  return ({ results, say }) => {
    if (results.length < calls.length) return calls[results.length];
    say(`The result: ${JSON.stringify(results.at(-1))}`);
    return undefined;
  };
}

/** An OpenAI-compatible server on loopback that follows a script. `requests` holds the body of each request to it. */
export async function mockProvider(script: Script) {
  const requests: string[] = [];
  const keys: (string | undefined)[] = [];
  const embedded: string[] = [];
  let embed = (_text: string): number[] | undefined => [1];
  const { host, url, close } = await recordingServer(async (response, { path, body, headers }) => {
    if (path.endsWith("/embeddings")) {
      const { input } = JSON.parse(body);
      embedded.push(...input);
      const data = input.map((text) => ({ embedding: embed(text) }));
      response.writeHead(data.every(({ embedding }) => embedding) ? 200 : 500, { "content-type": "application/json" });
      return void response.end(JSON.stringify({ data }));
    }
    requests.push(body);
    keys.push(headers.authorization);
    response.writeHead(200, { "content-type": "text/event-stream" });
    const send = (delta: object, finish_reason: string | null = null) =>
      response.write(`data: ${JSON.stringify({ id: "reply", choices: [{ index: 0, delta, finish_reason }] })}\n\n`);
    const { messages } = JSON.parse(body);
    const results = messages.filter(({ role }) => role === "tool").map(({ content }) => JSON.parse(content));
    const say = (content: string) => send({ content });
    const report = (prompt_tokens: number, completion_tokens: number) =>
      response.write(`data: ${JSON.stringify({ choices: [], usage: { prompt_tokens, completion_tokens } })}\n\n`);
    const breakOff = () => response.socket?.end();
    const call = await script({ messages, results, say, report, breakOff, closed: once(response, "close") });
    if (call) {
      const made = { name: call[0], arguments: JSON.stringify(call[1]) };
      send({ tool_calls: [{ index: 0, id: `call_${results.length}`, type: "function", function: made }] });
    }
    send({}, call ? "tool_calls" : "stop");
    response.end("data: [DONE]\n\n");
  });
  /** Giving no vector makes the request fail. */
  const embedWith = (vectorOf: typeof embed) => void (embed = vectorOf);
  return { host, url: `${url}/v1`, requests, keys, close, embedded, embedWith };
}
