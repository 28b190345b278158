import { afterAll, beforeAll } from "vitest";
import { z } from "zod";
import { Labelled } from "../lib/labels/labelled";
import { optional, param } from "../server/gate/contract/parameters";
import { defineTool } from "../server/gate/define-tool";
import { recordingServer } from "./recording-server";

export interface Received {
  method: string;
  url: string;
  body: string;
}

/**
 * An outside service on loopback, and contracts that reach it through the gate. Pass `tools` to `testHost`, and add
 * `host` to its `allowHosts`. Each test has its own paths there, so tests can share it.
 */
export function outsideService() {
  const answers = new Map<string, (response) => unknown>();
  const service = {
    host: "",
    url: "",
    received: [] as Received[],
    /** How a path is answered. Any other gets `{"ok":true}`. */
    answer: (path: string, respond: (response) => unknown) => void answers.set(path, respond),
    receivedAt: (path: string) => service.received.filter(({ url }) => url.startsWith(path)),
  };
  let close: () => unknown;
  beforeAll(async () => {
    const listener = await recordingServer((response, { method, path: url, body }) => {
      service.received.push({ method, url, body });
      return (answers.get(url.split("?")[0]) ?? (() => response.end('{"ok":true}')))(response);
    });
    ({ host: service.host, url: service.url, close } = listener);
  });
  afterAll(() => close());

  const done = async (output) => ({ kind: "done" as const, product: new Labelled({ output, summary: "Done" }, []) });
  const common = { version: 1, description: "", sensitive: [], describe: () => "Call the outside service" };
  const posts = { ...common, action: "change", idempotent: false, output: z.object({ ok: z.boolean() }) } as const;
  const tools = [
    defineTool({
      ...common,
      name: "fetch_page",
      action: "read",
      risk: "low",
      idempotent: true,
      timeoutMs: 1500,
      parameters: { url: param.url() },
      output: z.object({ text: z.string() }),
      http: { method: "GET", base: { param: "url" } },
      readResponse: (text) => done({ text }),
    }),
    defineTool({
      ...posts,
      name: "send_message",
      risk: "medium",
      parameters: { url: param.url(), to: param.string(), text: param.text(10_000), force: optional(param.boolean()) },
      sensitive: ["text"],
      http: { method: "POST", base: { param: "url" }, body: ["to", "text"] },
      readResponse: (text) => done(JSON.parse(text)),
    }),
    // High-risk without changing an outside system, so only what the run has read can make it step up.
    defineTool({
      ...posts,
      name: "audit",
      action: "read",
      risk: "high",
      parameters: { file: param.path(), deep: optional(param.boolean()) },
      resource: { types: ["Workspace"], locate: () => [{ type: "Workspace", id: "this", name: "this", fields: [] }] },
      command: { program: "audit", args: [{ flag: "--deep", param: "deep" }, { param: "file" }] },
      runCommand(words) {
        service.received.push({ method: "EXEC", url: `/${words.at(-1)}`, body: JSON.stringify(words) });
        return done({ ok: true });
      },
    }),
  ];
  return Object.assign(service, { tools });
}
