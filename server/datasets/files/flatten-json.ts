import { MAX_FIELDS, MAX_ROW_CHARS } from "@/lib/data/table-preview";
import { canonicalValue } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { type Notice, type RawRecord, storable } from "./records";
import type { JsonListener, JsonValue } from "./scan-json";
import { rowTooLong } from "./split-json";

/** A key in its place among the nested objects, so `{"a.b": 1}` and `{"a": {"b": 2}}` are different ones. */
interface JsonKey {
  name: string;
  children: Map<string | number, JsonKey>;
  /** Its place among a record's cells. There are several where one object repeats the key. */
  positions: number[];
}

export function tooManyKeys(): CarrelError {
  return new CarrelError("too_large", `The rows have more different keys than the limit of ${MAX_FIELDS} fields.`);
}

/** Turns JSON into records: nested objects become dotted fields, and arrays stay JSON text. */
export class JsonFlattener implements JsonListener {
  /** Complete, and waiting to be taken. */
  readonly records: RawRecord[] = [];
  /** Whether the first row is an array or a lone value, and not an object. */
  isKeyless = false;
  /** The key behind each cell, in the order they were met, so every pass over a file agrees on it. */
  readonly keys: JsonKey[] = [];
  private readonly root: JsonKey = { name: "", children: new Map(), positions: [] };
  private count = 0;
  private arrays = 0;
  private arrayDepth: number | undefined;
  private row: RawRecord | undefined;
  private chars = 0;
  /** The row itself, then each object open inside it. */
  private readonly parents: { key: JsonKey; size: number }[] = [];
  private inner: { key: JsonKey; text: string; closers: string[]; isFirst: boolean } | undefined;

  /** The rows are the items of the array with this `ordinal`, or with 0, the outermost values. */
  constructor(
    private readonly ordinal: number,
    private readonly notice?: Notice,
  ) {}

  value(value: JsonValue): void {
    const { kind, text, key, depth, line } = value;
    const parent = this.parents.at(-1);
    if (!this.row || !parent) {
      if (this.ordinal === 0 || (this.arrays === this.ordinal && this.arrayDepth === depth - 1)) this.startRow(value);
      else if (kind === "array" && this.arrayDepth === undefined)
        [this.arrayDepth, this.arrays] = [depth, this.arrays + 1];
      return;
    }
    if ((this.chars += text.length + (key?.length ?? 0) + 1) > MAX_ROW_CHARS) throw rowTooLong(this.row.line);
    const { inner } = this;
    if (inner) {
      const label = key === undefined ? "" : `${JSON.stringify(key)}:`;
      inner.text += `${inner.isFirst ? "" : ","}${label}${kind === "string" ? JSON.stringify(text) : text}`;
      inner.isFirst = kind === "object" || kind === "array";
      if (inner.isFirst) inner.closers.push(kind === "object" ? "}" : "]");
      return;
    }
    const child = this.child(parent.key, key ?? parent.size);
    parent.size++;
    if (kind === "object") this.parents.push({ key: child, size: 0 });
    else if (kind === "array") this.inner = { key: child, text, closers: ["]"], isFirst: true };
    else this.put(child, kind, kind === "string" ? storable(text, line, this.notice) : text);
  }

  close(depth: number): void {
    const { inner } = this;
    if (inner) {
      inner.text += inner.closers.pop() ?? "";
      inner.isFirst = false;
      if (inner.closers.length > 0) return;
      this.put(inner.key, "array", inner.text);
      this.inner = undefined;
      return;
    }
    const closed = this.parents.pop();
    if (!closed && depth === this.arrayDepth) this.arrayDepth = undefined;
    if (closed && this.parents.length === 0) this.endRow();
    else if (closed?.size === 0) this.put(closed.key, "null", "");
  }

  private startRow(value: JsonValue): void {
    const { kind, line } = value;
    if (kind === "null") {
      this.notice?.("a null in place of a row was set aside", line);
      return;
    }
    this.row = { cells: [], number: ++this.count, line };
    this.chars = 0;
    if (this.count === 1) this.isKeyless = kind !== "object";
    this.parents.push({ key: this.root, size: 0 });
    if (kind === "object" || kind === "array") return;
    this.value({ ...value, key: undefined });
    this.close(value.depth);
  }

  private endRow(): void {
    if (this.row) this.records.push(this.row);
    this.row = undefined;
  }

  private child(parent: JsonKey, key: string | number): JsonKey {
    let child = parent.children.get(key);
    if (child) return child;
    const own = typeof key === "string" ? key : "";
    const prefix = parent === this.root ? "" : `${parent.name}.`;
    child = { name: prefix + own, children: new Map(), positions: [] };
    parent.children.set(key, child);
    return child;
  }

  private put(key: JsonKey, kind: JsonValue["kind"], text: string): void {
    const { row, keys } = this;
    if (!row) return;
    let position = key.positions.find((each) => row.cells[each] === undefined);
    if (position === undefined) {
      key.positions.push((position = keys.push(key) - 1));
      // Up to half may turn out to be objects that were null in some row.
      if (position >= 2 * MAX_FIELDS) throw tooManyKeys();
    }
    row.cells[position] = kind === "null" ? "" : text;
    if (kind !== "number" || (/e/i.test(text) && canonicalValue(text, "decimal") === undefined)) return;
    (row.isNumber ??= [])[position] = true;
  }
}
