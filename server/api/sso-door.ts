import type { IncomingMessage, ServerResponse } from "node:http";
import { encode } from "@auth/core/jwt";
import { ownPath } from "@/lib/own-path";
import { signInCookieName } from "@/lib/sign-in-cookie";
import { SIGN_IN_SECONDS } from "@/lib/sign-in-host";
import { SSO_FAILURE_PARAMETER, type SsoFailure } from "@/lib/sso";
import { log, logFailure } from "../platform/log";
import { derivedKey } from "../platform/secrets";
import { site } from "../platform/site";
import { finishFlow, FLOW, startFlow } from "../sign-on/flow";
import { openNote, sealNote } from "../sign-on/sealed-note";
import { SsoError } from "../sign-on/sso-error";
import { callerAddress } from "./caller-address";
import { urlOf } from "./identify";
import { publicError } from "./public-error";

const isSecure = (): boolean => site().url.startsWith("https:");

/** The prefix keeps a neighbouring subdomain from planting a flow of its own. */
const flowCookieName = (): string => (isSecure() ? "__Host-carrel.sso" : "carrel.sso");

/** Lax, since the browser comes back from another site. */
function setCookie(response: ServerResponse, name: string, value: string, seconds: number): void {
  const secure = isSecure() ? "; Secure" : "";
  response.appendHeader("set-cookie", `${name}=${value}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`);
}

function redirect(response: ServerResponse, location: string): void {
  response.writeHead(303, { location }).end();
}

function failureOf(error: unknown): SsoFailure {
  if (error instanceof SsoError) {
    log.warn({ failure: error.failure }, "A single sign-on was refused");
    return error.failure;
  }
  if (publicError(error).code === "rate_limited") return "rate_limited";
  logFailure("signing in through the provider", error);
  return "internal";
}

/** Someone who was linking is signed in, and goes back to the page that they came from. */
function failurePath(error: unknown, next: string, linking: boolean): string {
  const query = new URLSearchParams({ [SSO_FAILURE_PARAMETER]: failureOf(error) });
  if (linking && next !== "/") return `${next.replace(/\?.*/, "")}?${query.toString()}`;
  if (next !== "/") query.set("next", next);
  return `/sign-in?${query.toString()}`;
}

export async function handleSsoStart(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const query = urlOf(request).searchParams;
  const next = ownPath(query.get("next"));
  try {
    const { flow, url } = await startFlow(next, query.get("link"));
    setCookie(response, flowCookieName(), sealNote(FLOW, flow), FLOW.lifeMs / 1000);
    redirect(response, url);
  } catch (error) {
    redirect(response, failurePath(error, next, query.has("link")));
  }
}

export async function handleSsoCallback(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const prefix = `${flowCookieName()}=`;
  const cookie = request.headers.cookie?.split(/; */).find((pair) => pair.startsWith(prefix));
  const flow = cookie ? openNote(FLOW, cookie.slice(prefix.length)) : undefined;
  setCookie(response, flowCookieName(), "", 0);
  try {
    const source = { address: callerAddress(request), userAgent: request.headers["user-agent"] };
    const { path, signInId } = await finishFlow(flow, urlOf(request).searchParams, source);
    if (signInId) {
      const name = signInCookieName(site().url);
      const secret = derivedKey("sign-in").toString("hex");
      const token = await encode({ token: { signInId }, secret, salt: name, maxAge: SIGN_IN_SECONDS });
      setCookie(response, name, token, SIGN_IN_SECONDS);
    }
    redirect(response, path);
  } catch (error) {
    redirect(response, failurePath(error, flow?.next ?? "/", flow?.linking !== undefined));
  }
}
