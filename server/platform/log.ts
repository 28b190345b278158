import { destination, type Logger, pino } from "pino";

/** Logs are readers too (P6): pass ids and codes, never a cell, a question or a model's text. */
export const log: Logger = pino({ level: "warn", base: undefined }, destination({ dest: 2, sync: true }));

let showsMessages = false;

/** For tests, which hold no secrets and are hard to debug without them. No setting does this. */
export function logErrorMessages(): void {
  showsMessages = true;
}

/** Libraries copy what an outside server said into an error's name and code too. */
function asIdentifier(value: unknown): string | number | undefined {
  return typeof value === "number" || (typeof value === "string" && /^\w{1,50}$/.test(value)) ? value : undefined;
}

interface Failure {
  name?: string | number;
  code?: string | number;
  /** A mail server's reply code. */
  status?: string | number;
  stack?: string[];
}

/** An error's kind and where it arose, without its message, which can quote a cell or a secret. */
export function describeFailure(error: Error): Failure {
  // The stack starts with the message, whose own lines may look like frames.
  const frames = error.stack?.replace(error.message, "").split("\n");
  return {
    name: asIdentifier(error.name),
    code: asIdentifier("code" in error ? error.code : undefined),
    status: asIdentifier("responseCode" in error ? error.responseCode : undefined),
    stack: frames?.filter((line) => /^\s+at /.test(line)),
  };
}

export function logFailure(doing: string, error: unknown): void {
  if (!(error instanceof Error)) return log.error({ doing }, "failed");
  log.error({ doing, ...describeFailure(error), detail: showsMessages ? error.message : undefined }, "failed");
}
