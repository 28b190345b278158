import { CarrelError, type ErrorCode } from "@/lib/errors";

export type Denier =
  "tools" | "limit" | "contract" | "policy" | "rule" | "destination" | "breaker" | "approver" | "timeout";

/** The gate's own refusal of a call. Its message returns to the model. */
export class Denial extends CarrelError {
  constructor(
    readonly by: Denier,
    message: string,
    code: ErrorCode = "forbidden",
    readonly endsRun = false,
  ) {
    super(code, message);
  }
}
