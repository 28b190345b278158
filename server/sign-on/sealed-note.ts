import { z } from "zod";
import { decryptAtRest, encryptAtRest } from "../platform/secrets";

/** What the server hands out in a cookie or a link, and believes when it comes back. Nobody else can read or alter it. */
export interface NoteKind<Value> {
  purpose: string;
  schema: z.ZodType<Value>;
  lifeMs: number;
}

export function sealNote<Value>({ purpose, lifeMs }: NoteKind<Value>, value: Value): string {
  // Without the dot, so that a path which ends in a note does not read as a file's.
  return encryptAtRest(JSON.stringify({ value, until: Date.now() + lifeMs }), `note ${purpose}`).replace(".", "-");
}

/** Undefined when it has expired, or is not a note of this kind. */
export function openNote<Value>({ purpose, schema }: NoteKind<Value>, sealed: string): Value | undefined {
  try {
    const text = decryptAtRest(sealed.replace("-", "."), `note ${purpose}`);
    const { value, until } = z.object({ value: schema, until: z.number() }).parse(JSON.parse(text));
    return until > Date.now() ? value : undefined;
  } catch {
    return undefined;
  }
}
