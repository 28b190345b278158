import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { TRPCError } from "@trpc/server";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { CarrelError } from "@/lib/errors";
import { runAs } from "../platform/actor";
import { logFailure } from "../platform/log";
import { site } from "../platform/site";
import { identify, urlOf } from "./identify";
import { originAllowed } from "./origin";
import { publicError, trpcCodes } from "./public-error";
import { openSocket, refuseSocket, type SocketDoor } from "./socket-door";
import { handleTrpc, TRPC_PATH } from "./trpc-door";

export interface Doors {
  /** Next: the pages and the auth route. */
  pages: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
  /** Routes whose body is not JSON, by path. Each takes a POST, runs under its caller's actor and answers with JSON. */
  posts: Record<string, (request: IncomingMessage) => Promise<unknown>>;
  /** As `posts`, for routes that write their own answer. */
  downloads: Record<string, (request: IncomingMessage, response: ServerResponse) => Promise<void>>;
  /** As `downloads`, for a GET of anything in a folder, by the folder's path. */
  folders: Doors["downloads"];
  sockets: Record<string, SocketDoor>;
}

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

async function route(doors: Doors, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname } = urlOf(request);
  response.setHeader("x-content-type-options", "nosniff").setHeader("x-frame-options", "DENY");
  // Set-up and invite links hold a secret, which must not travel on to another site.
  response.setHeader("referrer-policy", "same-origin");
  if (pathname === "/healthz") return sendJson(response, 200, { ok: true });
  if (request.method !== "GET" && request.method !== "HEAD" && !originAllowed(request.headers, site().url)) {
    throw new CarrelError("forbidden", `That call did not come from ${site().url}. Behind a proxy, set CARREL_URL.`);
  }
  const post = request.method === "POST" ? doors.posts[pathname] : undefined;
  const folder = request.method === "GET" ? doors.folders[pathname.replace(/\/[^/]*$/, "")] : undefined;
  const download = request.method === "POST" ? doors.downloads[pathname] : folder;
  if (!post && !download && !pathname.startsWith(`${TRPC_PATH}/`)) {
    return runAs({ kind: "anonymous" }, () => doors.pages(request, response));
  }
  response.setHeader("cache-control", "no-store");
  const actor = await identify(request);
  if (download) return runAs(actor, () => download(request, response));
  if (!post) return handleTrpc(request, response, actor);
  sendJson(response, 200, await runAs(actor, () => post(request)));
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
export function mountDoors(server: Server, doors: Doors): () => void {
  server.on("request", (request, response) => {
    route(doors, request, response).catch((error: unknown) => sendFailure(response, error));
  });
  server.on("upgrade", (request, stream, head) => {
    stream.on("error", () => stream.destroy());
    const door = doors.sockets[urlOf(request).pathname];
    if (!door) return refuseSocket(stream, "404 Not Found");
    openSocket(door, request, stream, head).catch((error: unknown) => {
      if (!(error instanceof CarrelError)) logFailure("opening a socket", error);
      refuseSocket(stream, "503 Service Unavailable");
    });
  });
  return () => {
    for (const { wss } of Object.values(doors.sockets)) {
      // Refuses the handshakes under way, and a client that reconnects while the rest shuts down.
      wss.close();
      wss.clients.forEach((socket) => socket.terminate());
    }
  };
}
