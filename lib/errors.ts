export const errorCodes = [
  "invalid_input",
  "unauthenticated",
  "forbidden",
  "access_denied",
  "field_locked",
  "suspended",
  "not_found",
  "conflict",
  "too_large",
  "rate_limited",
  "budget_reached",
  "wrong_passphrase",
  "invalid_token",
  "provider_error",
  "unavailable",
  "internal",
] as const;

export type ErrorCode = (typeof errorCodes)[number];

/**
 * A failure that its caller may be told about. The code is stable, since scripts match on it, and the message is one
 * sentence that names the cause. Any other error is reported as `internal`, without its text.
 */
export class CarrelError extends Error {
  override readonly name = "CarrelError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
