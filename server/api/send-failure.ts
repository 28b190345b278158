import type { ServerResponse } from "node:http";
import { TRPCError } from "@trpc/server";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import { logFailure } from "../platform/log";
import { RateLimited } from "./limit-rate";
import { publicError, trpcCodes } from "./public-error";

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

/** Answers in the form that the caller reads: a tRPC client's, a sentence for a browser's tab, or the doors' own. */
export function sendFailure(response: ServerResponse, error: unknown, form: "door" | "trpc" = "door"): void {
  const { code, message } = publicError(error);
  if (code === "internal") logFailure("answering a request", error);
  if (response.headersSent) return void response.destroy();
  // A client that is still sending reads no answer until it is done.
  response.req.resume();
  if (error instanceof RateLimited) response.setHeader("retry-after", error.retryAfterSeconds);
  const httpStatus = getHTTPStatusCodeFromError(new TRPCError({ code: trpcCodes[code] }));
  if (form === "trpc") {
    const number = TRPC_ERROR_CODES_BY_KEY[trpcCodes[code]];
    sendJson(response, httpStatus, { error: { code: number, message, data: { code, httpStatus } } });
  } else if (response.req.headers.accept?.startsWith("text/html")) {
    response.writeHead(httpStatus, { "content-type": "text/plain; charset=utf-8" }).end(`${message}\n`);
  } else sendJson(response, httpStatus, { error: { code, message } });
}
