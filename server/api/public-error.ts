import { TRPCError } from "@trpc/server";
import { ZodError } from "zod";
import { CarrelError, type ErrorCode } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";

export const trpcCodes = {
  invalid_input: "BAD_REQUEST",
  unauthenticated: "UNAUTHORIZED",
  forbidden: "FORBIDDEN",
  access_denied: "FORBIDDEN",
  field_locked: "FORBIDDEN",
  suspended: "FORBIDDEN",
  not_found: "NOT_FOUND",
  conflict: "CONFLICT",
  too_large: "PAYLOAD_TOO_LARGE",
  rate_limited: "TOO_MANY_REQUESTS",
  budget_reached: "FORBIDDEN",
  wrong_passphrase: "FORBIDDEN",
  invalid_token: "BAD_REQUEST",
  provider_error: "BAD_GATEWAY",
  unavailable: "SERVICE_UNAVAILABLE",
  internal: "INTERNAL_SERVER_ERROR",
} as const satisfies Record<ErrorCode, TRPCError["code"]>;

/** What a caller is told. The text of an unexpected error stays here, since it can quote data. */
export function publicError(error: unknown): CarrelError {
  if (error instanceof CarrelError) return error;
  if (error instanceof TRPCError) {
    if (error.cause instanceof CarrelError) return error.cause;
    if (error.code === "BAD_REQUEST" && error.cause instanceof ZodError) {
      return new CarrelError("invalid_input", describeIssue(error.cause));
    }
    // The parser's message quotes the text around the fault, which may be a password.
    if (error.code !== "INTERNAL_SERVER_ERROR" && error.cause instanceof SyntaxError)
      return new CarrelError("invalid_input", "The request's body is not JSON.");
    if (error.code === "NOT_FOUND") return new CarrelError("not_found", error.message);
    if (error.code !== "INTERNAL_SERVER_ERROR") return new CarrelError("invalid_input", error.message);
  }
  return new CarrelError("internal", "Something went wrong on the server. Its log says where.");
}
