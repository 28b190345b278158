import { MAX_FIELDS } from "@/lib/data/table-preview";
import { JsonScanner } from "./scan-json";

/** An array of objects or arrays that an object wraps, as in `{"data": [...]}` or `{"data": {"items": [...]}}`. */
export interface Wrapped {
  name: string;
  /** Counts the arrays outside any other array, from 1. Unlike the keys, it is never shared. */
  ordinal: number;
  length: number;
}

/** How a JSON file holds its rows. */
export interface Outline {
  /** `sequence` is JSON Lines, or any other run of values. */
  kind: "sequence" | "array" | "object";
  wrapped: Wrapped[];
  /** The dotted names of all else in the wrapping object. */
  others: string[];
}

const WRAPPER_DEPTH = 2;

/** Reads to the end of the first value, since only then is it known whether a second follows. */
export async function outlineJson(texts: AsyncIterable<string>): Promise<Outline> {
  const outline: Outline = { kind: "object", wrapped: [], others: [] };
  const keys: string[] = [];
  let tops = 0;
  let arrays = 0;
  let array: (Wrapped & { depth: number; holdsRows: boolean }) | undefined;
  const setAside = (name: string): void => {
    if (outline.others.length < MAX_FIELDS) outline.others.push(name);
  };
  const scanner = new JsonScanner({
    value({ kind, key = "", depth }) {
      if (depth === 0 && ++tops === 1 && kind === "array") outline.kind = "array";
      if (array) {
        if (depth !== array.depth + 1) return;
        array.length++;
        array.holdsRows ||= kind === "object" || kind === "array";
        return;
      }
      keys[depth] = key;
      const name = keys.slice(1, Math.min(depth, WRAPPER_DEPTH) + 1).join(".");
      if (kind === "array") array = { name, ordinal: ++arrays, length: 0, depth, holdsRows: false };
      else if (depth > 0 && (kind !== "object" || depth >= WRAPPER_DEPTH)) setAside(name);
    },
    close(depth) {
      if (array?.depth !== depth) return;
      if (array.holdsRows && depth <= WRAPPER_DEPTH && outline.wrapped.length < MAX_FIELDS) outline.wrapped.push(array);
      else setAside(array.name);
      array = undefined;
    },
  });
  for await (const text of texts) {
    scanner.write(text);
    if (tops > 1) break;
  }
  if (tops < 2) scanner.end();
  if (tops > 1) return { kind: "sequence", wrapped: [], others: [] };
  return outline.kind === "array" ? { kind: "array", wrapped: [], others: [] } : outline;
}
