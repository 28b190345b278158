import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { CarrelError } from "@/lib/errors";
import type { Config } from "./config";
import { errorCode } from "./error-code";

export interface Listener {
  /** Where people reach the server. */
  url: string;
  port: number;
  /** Receives each request and socket from the moment of `open`. Until then, all are answered with 503. */
  server: http.Server;
  open(): void;
  /** Takes no more requests, and cuts those under way. */
  close(): void;
}

const TIMEOUTS = {
  headersTimeout: 20_000,
  // The largest upload, on a slow line.
  requestTimeout: 60 * 60_000,
  // A proxy keeps idle connections for a minute, and fails a request on one that was closed sooner.
  keepAliveTimeout: 65_000,
  connectionsCheckingInterval: 5000,
  stalledTimeout: 120_000,
};

function listenFailure({ host, port }: Config, cause: unknown): CarrelError {
  const code = errorCode(cause);
  if (code === "EADDRINUSE") {
    return new CarrelError("conflict", `Port ${port} is already in use: stop what uses it, or set PORT to another.`);
  }
  if (code === "EACCES") {
    return new CarrelError("forbidden", `This user may not listen on port ${port}: set PORT to 1024 or higher.`);
  }
  return new CarrelError("invalid_input", `HOST must be an address of this machine, and ${host} is not (${code}).`);
}

export function siteUrl({ publicUrl, host }: Config, port: number): string {
  const name = host === "0.0.0.0" || host === "::" ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return publicUrl ?? new URL(`http://${name}:${port}`).origin;
}

/** Takes the port before anything slow starts, so that a busy one is reported at once. */
export async function listen(config: Config, { stalledTimeout, ...timeouts } = TIMEOUTS): Promise<Listener> {
  const server = http.createServer();
  let ready = false;
  const front = http.createServer(timeouts, (request, response) => {
    // Only when it is the caller who stopped sending or reading. An import may keep the server silent for longer.
    response.setTimeout(stalledTimeout, () => {
      if (!request.complete || response.writableNeedDrain) request.socket.destroy();
    });
    if (ready) return void server.emit("request", request, response);
    response.writeHead(503, { "content-type": "text/plain", "retry-after": "2", refresh: "2" });
    response.end("Carrel is starting.\n");
  });
  front.on("upgrade", (request, stream, head) => {
    if (ready) return void server.emit("upgrade", request, stream, head);
    stream.on("error", () => stream.destroy()).end("HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n");
  });
  await once(front.listen(config.port, config.host), "listening").catch((cause: unknown) => {
    throw listenFailure(config, cause);
  });
  const { port } = front.address() as AddressInfo;
  return {
    url: siteUrl(config, port),
    port,
    server,
    open: () => (ready = true),
    close() {
      ready = false;
      front.close().closeAllConnections();
    },
  };
}
