import { CarrelError } from "./errors";

const MAX_DEPTH = 50;

/** Postgres can store neither a NUL nor half of a surrogate pair, so each door refuses them up front. */
export function checkStorable(input: unknown, depth = 0): void {
  if (typeof input === "string" && (input.includes("\0") || /\p{Surrogate}/u.test(input))) {
    throw new CarrelError("invalid_input", "The text holds a character that cannot be stored, such as a NUL.");
  }
  if (typeof input !== "object" || input === null) return;
  if (depth > MAX_DEPTH) throw new CarrelError("invalid_input", "The input is nested too deeply.");
  for (const part of Object.values(input)) checkStorable(part, depth + 1);
}
