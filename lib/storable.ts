import { CarrelError } from "./errors";

const MAX_DEPTH = 50;

/** For input that is about to be walked by recursion. */
export function checkDepth(input: unknown, depth = 0): void {
  if (typeof input !== "object" || input === null) return;
  if (depth > MAX_DEPTH) throw new CarrelError("invalid_input", "The input is nested too deeply.");
  for (const part of Object.values(input)) checkDepth(part, depth + 1);
}

/** Postgres can store neither a NUL nor half of a surrogate pair, so each door refuses them up front. */
export function checkStorable(input: unknown): void {
  checkDepth(input);
  if (holdsUnstorable(input))
    throw new CarrelError("invalid_input", "The text holds a character that cannot be stored, such as a NUL.");
}

function holdsUnstorable(input: unknown): boolean {
  if (typeof input === "string") return input.includes("\0") || /\p{Surrogate}/u.test(input);
  return typeof input === "object" && input !== null && Object.values(input).some(holdsUnstorable);
}

/** For text that no door has checked, such as a document's or a model's. */
export function toStorable(text: string, inPlaceOfNul = ""): string {
  return text.toWellFormed().replaceAll("\0", inPlaceOfNul);
}
