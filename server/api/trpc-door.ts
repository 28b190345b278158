import type { IncomingMessage, ServerResponse } from "node:http";
import type { TRPCError } from "@trpc/server";
import { nodeHTTPRequestHandler } from "@trpc/server/adapters/node-http";
import { getWSConnectionHandler } from "@trpc/server/adapters/ws";
import { WebSocketServer } from "ws";
import type { Actor } from "../platform/actor";
import { logFailure } from "../platform/log";
import { urlOf } from "./identify";
import { publicError } from "./public-error";
import { appRouter } from "./router";
import type { SocketDoor } from "./socket-door";
import type { Context } from "./trpc";

export const TRPC_PATH = "/api/trpc";
const MAX_BODY_BYTES = 8 * 1024 * 1024;

function contextOf(request: IncomingMessage, actor: Actor): Context {
  return { actor, address: request.socket.remoteAddress ?? "unknown" };
}

function onError({ error, path }: { error: TRPCError; path: string | undefined }): void {
  if (publicError(error).code === "internal") logFailure(`answering ${path ?? "a call"}`, error.cause ?? error);
}

export function handleTrpc(request: IncomingMessage, response: ServerResponse, actor: Actor): Promise<void> {
  return nodeHTTPRequestHandler({
    router: appRouter,
    req: request,
    res: response,
    path: urlOf(request).pathname.slice(TRPC_PATH.length + 1),
    createContext: () => contextOf(request, actor),
    maxBodySize: MAX_BODY_BYTES,
    // Clients send queries by POST, which keeps their input out of addresses and so out of a proxy's log.
    allowMethodOverride: true,
    onError,
  });
}

/** One socket carries all of a tab's subscriptions, since browsers allow only six HTTP/1.1 connections to a host. */
export function trpcSocketDoor(): SocketDoor {
  const wss = new WebSocketServer({ noServer: true, maxPayload: MAX_BODY_BYTES });
  return {
    wss,
    servesReadOnly: true,
    accept(socket, request, actor) {
      const keepAlive = { enabled: true, pingMs: 20_000, pongWaitMs: 20_000 };
      const createContext = (): Context => contextOf(request, actor);
      getWSConnectionHandler({ wss, router: appRouter, createContext, onError, keepAlive })(socket, request);
    },
  };
}
