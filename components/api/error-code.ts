import { isTRPCClientError } from "@trpc/client";
import { CarrelError, type ErrorCode } from "@/lib/errors";
import type { AppRouter } from "@/server/api/router";

/** The server's reason for refusing a call. Undefined when no answer came. */
export function errorCode(error: unknown): ErrorCode | undefined {
  if (error instanceof CarrelError) return error.code;
  return isTRPCClientError<AppRouter>(error) ? error.data?.code : undefined;
}
