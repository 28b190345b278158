import type { IncomingMessage, ServerResponse } from "node:http";
import type { TRPCError } from "@trpc/server";
import { nodeHTTPRequestHandler } from "@trpc/server/adapters/node-http";
import { getWSConnectionHandler } from "@trpc/server/adapters/ws";
import { WebSocketServer } from "ws";
import { CarrelError } from "@/lib/errors";
import { logFailure } from "../platform/log";
import { callerAddress } from "./caller-address";
import { urlOf } from "./identify";
import { limitBody, MEGABYTE } from "./limit-body";
import { type Caller, limitRate } from "./limit-rate";
import { publicError } from "./public-error";
import { appRouter } from "./router";
import { sendFailure } from "./send-failure";
import type { SocketDoor } from "./socket-door";
import type { Context } from "./trpc";

export const TRPC_PATH = "/api/trpc";
const MAX_BODY_BYTES = 8 * MEGABYTE;
const MAX_BATCH_CALLS = 50;
const TRY_LATER = 1013;

function onError({ error, path }: { error: TRPCError; path: string | undefined }): void {
  if (publicError(error).code === "internal") logFailure(`answering ${path ?? "a call"}`, error.cause ?? error);
}

async function admit(request: IncomingMessage, path: string, caller: Caller): Promise<void> {
  const calls = path.split(/,|%2c/i).length;
  await limitRate(caller, Math.min(calls, MAX_BATCH_CALLS));
  if (calls > MAX_BATCH_CALLS) throw new CarrelError("too_large", `A batch can hold at most ${MAX_BATCH_CALLS} calls.`);
  await limitBody(request, MAX_BODY_BYTES);
}

export async function handleTrpc(request: IncomingMessage, response: ServerResponse, caller: Caller): Promise<void> {
  const path = urlOf(request).pathname.slice(TRPC_PATH.length + 1);
  try {
    await admit(request, path, caller);
  } catch (error) {
    return sendFailure(response, error, "trpc");
  }
  return nodeHTTPRequestHandler({
    router: appRouter,
    req: request,
    res: response,
    path,
    createContext: (): Context => caller,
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
      const caller = { actor, address: callerAddress(request) };
      getWSConnectionHandler({
        wss,
        router: appRouter,
        keepAlive,
        createContext: (): Context => ({ ...caller, countCall: () => limitRate(caller) }),
        onError(failure) {
          onError(failure);
          // A message that names no procedure is counted by none.
          if (!Object.hasOwn(appRouter._def.procedures, failure.path ?? ""))
            limitRate(caller).catch(() => socket.close(TRY_LATER, "too many requests"));
        },
      })(socket, request);
    },
  };
}
