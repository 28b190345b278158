import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { CarrelError } from "@/lib/errors";
import { refuseReadOnly, runAs } from "../platform/actor";
import { logFailure } from "../platform/log";
import { fixedSite } from "../platform/site";
import { requireAudience } from "./audience";
import { callerAddress } from "./caller-address";
import { findHttpDoor } from "./http-doors";
import { identify, urlOf } from "./identify";
import { limitBody } from "./limit-body";
import { limitRate, RateLimited } from "./limit-rate";
import { originAllowed } from "./origin";
import { setPagePolicy, setSecurityHeaders } from "./security-headers";
import { sendFailure, sendJson } from "./send-failure";
import { openSocket, refuseSocket } from "./socket-door";
import { socketDoors } from "./socket-doors";
import { handleTrpc, TRPC_PATH } from "./trpc-door";

/** Next: the pages and the auth route. It knows no caller, so all that it serves is public. */
export type Pages = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** For the pages, the auth route, and each door that names no limit of its own. */
const SMALL_BODY_BYTES = 64 * 1024;

async function servePage(pages: Pages, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname } = urlOf(request);
  const actor = { kind: "anonymous" } as const;
  // One page loads dozens of these, and they cost next to nothing.
  if (!pathname.startsWith("/_next/static/")) await limitRate({ actor, address: callerAddress(request) });
  await limitBody(request, SMALL_BODY_BYTES);
  if (!pathname.startsWith("/api/")) setPagePolicy(request, response, fixedSite().url);
  await runAs(actor, () => pages(request, response));
}

async function route(pages: Pages, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname } = urlOf(request);
  const { url } = fixedSite();
  setSecurityHeaders(response, url);
  if (request.method !== "GET" && request.method !== "HEAD" && !originAllowed(request.headers, url)) {
    throw new CarrelError("forbidden", `That call did not come from ${url}. Behind a proxy, set CARREL_URL.`);
  }
  const door = findHttpDoor(request.method ?? "", pathname);
  if (!door && !pathname.startsWith(`${TRPC_PATH}/`)) return servePage(pages, request, response);
  response.setHeader("cache-control", "no-store");
  const caller = { actor: await identify(request), address: callerAddress(request) };
  if (!door) return handleTrpc(request, response, caller);
  // A flood from a monitor's address must not make the server look dead.
  if (pathname !== "/healthz") await limitRate(caller);
  const answer = await runAs(caller.actor, async () => {
    await requireAudience(door.audience);
    if (request.method !== "GET" && request.method !== "HEAD" && !door.onlyReads) refuseReadOnly(caller.actor);
    if (door.maxBodyBytes !== "own") await limitBody(request, door.maxBodyBytes ?? SMALL_BODY_BYTES);
    return door.handle(request, response);
  });
  if (answer !== undefined && !response.headersSent) sendJson(response, 200, answer);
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
      if (error instanceof RateLimited)
        return refuseSocket(stream, `429 Too Many Requests\r\nRetry-After: ${error.retryAfterSeconds}`);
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
