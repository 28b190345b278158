import { CarrelError } from "@/lib/errors";
import { type SsoFailure, ssoFailures } from "@/lib/sso";

export class SsoError extends CarrelError {
  constructor(readonly failure: SsoFailure) {
    super("unauthenticated", ssoFailures[failure]);
  }
}
