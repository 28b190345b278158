import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { TRPCError } from "@trpc/server";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { CarrelError } from "@/lib/errors";
import { refuseReadOnly, runAs } from "../platform/actor";
import { logFailure } from "../platform/log";
import { site } from "../platform/site";
import { requireAudience } from "./audience";
import { findHttpDoor } from "./http-doors";
import { identify, urlOf } from "./identify";
import { originAllowed } from "./origin";
import { publicError, trpcCodes } from "./public-error";
import { openSocket, refuseSocket } from "./socket-door";
import { socketDoors } from "./socket-doors";
import { handleTrpc, TRPC_PATH } from "./trpc-door";

/** Next: the pages and the auth route. It knows no caller, so all that it serves is public. */
export type Pages = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

async function route(pages: Pages, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname } = urlOf(request);
  response.setHeader("x-content-type-options", "nosniff").setHeader("x-frame-options", "DENY");
  // Set-up and invite links hold a secret, which must not travel on to another site.
  response.setHeader("referrer-policy", "same-origin");
  if (request.method !== "GET" && request.method !== "HEAD" && !originAllowed(request.headers, site().url)) {
    throw new CarrelError("forbidden", `That call did not come from ${site().url}. Behind a proxy, set CARREL_URL.`);
  }
  const door = findHttpDoor(request.method ?? "", pathname);
  if (!door && !pathname.startsWith(`${TRPC_PATH}/`)) {
    return runAs({ kind: "anonymous" }, () => pages(request, response));
  }
  response.setHeader("cache-control", "no-store");
  const actor = await identify(request);
  if (!door) return handleTrpc(request, response, actor);
  const answer = await runAs(actor, async () => {
    await requireAudience(door.audience);
    if (request.method !== "GET" && request.method !== "HEAD" && !door.onlyReads) refuseReadOnly(actor);
    return door.handle(request, response);
  });
  if (answer !== undefined && !response.headersSent) sendJson(response, 200, answer);
}

function sendFailure(response: ServerResponse, error: unknown): void {
  const { code, message } = publicError(error);
  if (code === "internal") logFailure("answering a request", error);
  if (response.headersSent) return void response.destroy();
  sendJson(response, getHTTPStatusCodeFromError(new TRPCError({ code: trpcCodes[code] })), {
    error: { code, message },
  });
}

/** Returns the way to cut every open socket. */
export function mountDoors(server: Server, pages: Pages): () => void {
  const sockets = socketDoors();
  server.on("request", (request, response) => {
    route(pages, request, response).catch((error: unknown) => sendFailure(response, error));
  });
  server.on("upgrade", (request, stream, head) => {
    stream.on("error", () => stream.destroy());
    const door = sockets[urlOf(request).pathname];
    if (!door) return refuseSocket(stream, "404 Not Found");
    openSocket(door, request, stream, head).catch((error: unknown) => {
      if (!(error instanceof CarrelError)) logFailure("opening a socket", error);
      refuseSocket(stream, "503 Service Unavailable");
    });
  });
  return () => {
    for (const { wss } of Object.values(sockets)) {
      // Refuses the handshakes under way, and a client that reconnects while the rest shuts down.
      wss.close();
      wss.clients.forEach((socket) => socket.terminate());
    }
  };
}
