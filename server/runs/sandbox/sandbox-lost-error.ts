import { CarrelError } from "@/lib/errors";

/** The runner died or could not start. The stored steps are intact, so a fresh one can resume the run. */
export class SandboxLostError extends CarrelError {
  constructor(message = "The room's sandbox stopped unexpectedly.") {
    super("unavailable", message);
  }
}
