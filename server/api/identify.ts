import type { IncomingMessage } from "node:http";
import { isDeepStrictEqual } from "node:util";
import { getToken } from "@auth/core/jwt";
import { WORKSPACE_HEADER, WORKSPACE_PARAMETER } from "@/lib/api-headers";
import { signInCookieName } from "@/lib/sign-in-cookie";
import { type Actor, type MemberActor, runAs } from "../platform/actor";
import { onChange } from "../platform/events";
import { derivedKey } from "../platform/secrets";
import { site } from "../platform/site";
import { actorOfApiKey, actorOfSignIn } from "../workspaces/resolve-actor";

const RECHECK_MS = 5 * 60_000;

export function urlOf(request: IncomingMessage): URL {
  return new URL(`http://carrel${request.url?.startsWith("/") ? request.url : "/"}`);
}

/** Who is at the door. With an `Authorization` header the cookie is never read, which the origin check relies on. */
export function identify(request: IncomingMessage): Promise<Actor> {
  return runAs({ kind: "anonymous" }, async (): Promise<Actor> => {
    const { authorization, cookie = "" } = request.headers;
    if (authorization !== undefined) return actorOfApiKey(authorization.replace(/^Bearer +/i, ""));
    const token = await getToken({
      req: { headers: { cookie } },
      cookieName: signInCookieName(site().url),
      secret: derivedKey("sign-in").toString("hex"),
    });
    if (typeof token?.signInId !== "string") return { kind: "anonymous" };
    const named = request.headers[WORKSPACE_HEADER] ?? urlOf(request).searchParams.get(WORKSPACE_PARAMETER);
    return actorOfSignIn(token.signInId, typeof named === "string" && /^[\w-]{1,100}$/.test(named) ? named : undefined);
  });
}

/** A socket outlives its handshake. Calls `onLost` once that handshake would give another actor; returns the way to stop. */
export function watchIdentity(request: IncomingMessage, actor: MemberActor, onLost: () => void): () => void {
  const recheck = (): void => {
    identify(request).then((now) => {
      if (!isDeepStrictEqual(now, actor)) onLost();
    }, onLost);
  };
  const stop = onChange(actor.workspaceId, ({ topic }) => {
    if (topic === "members") recheck();
  });
  const expiresAt = Date.parse((actor.via.kind === "api-key" && actor.via.expiresAt) || "") || Infinity;
  let timer: NodeJS.Timeout;
  const recheckLater = (): void => {
    const due = (): void => {
      if (Date.now() >= expiresAt) return onLost();
      recheck();
      recheckLater();
    };
    timer = setTimeout(due, Math.max(0, Math.min(RECHECK_MS, expiresAt - Date.now()))).unref();
  };
  recheckLater();
  recheck();
  return () => {
    stop();
    clearTimeout(timer);
  };
}
