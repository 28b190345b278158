import type { Query } from "../data/query";
import { type Clearance, covers, isJustRoom, type Label } from "./label";

/** Content with its label. The content comes out only for a reader who covers the label (P6). */
export class Labelled<T> {
  readonly #content: T;

  constructor(
    content: T,
    readonly label: Label,
  ) {
    this.#content = content;
  }

  openFor(reader: Clearance): T | undefined {
    return covers(reader, this.label) ? this.#content : undefined;
  }

  /** The content, when everyone who can open the room covers it by that alone. */
  openForRoom(roomId: string): T | undefined {
    return isJustRoom(this.label, roomId) ? this.#content : undefined;
  }

  map<U>(derive: (content: T) => U): Labelled<U> {
    return new Labelled(derive(this.#content), this.label);
  }

  /** For a store that keeps the two together, or a run whose own label grows by this one. Never for a reader. */
  forStorage(): { content: T; label: Label } {
    return { content: this.#content, label: this.label };
  }

  toJSON(): never {
    throw new Error("Labelled content cannot be serialised. Open it for a reader first.");
  }
}

/** True when some part of `T` is still labelled. The API's router asserts that none of its outputs is. */
export type HoldsLabelled<T> =
  T extends Labelled<unknown>
    ? true
    : T extends AsyncIterable<infer Item> | readonly (infer Item)[]
      ? HoldsLabelled<Item>
      : // A query nests without end, and has no place for anything labelled.
        [T, keyof T] extends [Query, keyof Query]
        ? never
        : T extends object
          ? { [Key in keyof T]-?: HoldsLabelled<T[Key]> }[keyof T]
          : never;
