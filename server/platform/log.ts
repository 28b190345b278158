import { destination, type Logger, pino } from "pino";

/** Logs are readers too (P6): pass ids and codes, never a cell, a question or a model's text. */
export const log: Logger = pino({ level: "warn", base: undefined }, destination({ dest: 2, sync: true }));

/** Where an unexpected error arose and its kind, without its message, which can quote a cell. */
export function logFailure(doing: string, error: unknown): void {
  if (!(error instanceof Error)) return log.error({ doing }, "failed");
  const code = "code" in error ? error.code : undefined;
  const stack = error.stack?.split("\n").filter((line) => /^\s+at /.test(line));
  // Tests hold no secrets, and are hard to debug without the message.
  const detail = process.env.VITEST ? error.message : undefined;
  log.error({ doing, name: error.name, code, detail, stack }, "failed");
}
