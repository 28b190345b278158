import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { httpDoors } from "../server/api/http-doors";
import { appRouter } from "../server/api/router";
import { socketDoors } from "../server/api/socket-doors";

export const socketPaths = Object.keys(socketDoors());

/** Every procedure and HTTP door, read from what the server mounts. */
export const routes = [
  ...Object.entries(appRouter._def.procedures).map(([name, { _def }]) => ({
    name,
    type: _def.type,
    audience: _def.meta?.audience,
    schema: _def.inputs[0],
  })),
  ...Object.entries(httpDoors).map(([name, { audience }]) => ({ name, type: "http", audience, schema: undefined })),
];

/** Next's route handlers, as `METHOD PATH`. */
export function routesOfNext(): string[] {
  const app = path.join(import.meta.dirname, "../app");
  return readdirSync(app, { recursive: true, encoding: "utf8" })
    .filter((file) => /^route\.[jt]sx?$/.test(path.basename(file)))
    .flatMap((file) => {
      const methods = readFileSync(path.join(app, file), "utf8").match(/\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g);
      return [...new Set(methods ?? ["ANY"])].map((method) => `${method} /${path.dirname(file)}`);
    });
}

async function knock({ url, headers, received }, name: string, { path, body }): Promise<string> {
  const [method, ownPath] = name.split(" ");
  const sent = typeof body === "object" ? JSON.stringify(body) : body;
  const response = await fetch(url + (path ?? ownPath), { method, headers, body: sent, redirect: "manual" });
  const text = await response.text();
  received.push(text);
  return response.status < 400 ? "answered" : JSON.parse(text).error.code;
}

/** Calls a route, and gives its error's code, or "answered". */
export function attempt(caller, { name, type }, input): Promise<string> {
  if (type === "http") return knock(caller, name, input);
  const route = name.split(".").reduce((node, key) => node[key], caller.api);
  let subscription;
  const called =
    type === "subscription"
      ? new Promise((onData, onError) => (subscription = route.subscribe(input, { onData, onError })))
      : route[type === "query" ? "query" : "mutate"](input);
  return called
    .then(
      () => "answered",
      (error) => error.data?.code ?? error.message,
    )
    .finally(() => subscription?.unsubscribe());
}
