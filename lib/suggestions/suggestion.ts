import type { Byline } from "../blocks/block-content";

export const selectionActions = ["rewrite", "summarise", "continue", "instruct"] as const;
export type SelectionAction = (typeof selectionActions)[number];

export const MAX_SELECTED_CHARACTERS = 20_000;

/**
 * Some of a document's top-level blocks, as two encoded Yjs positions that hold on to the neighbours. So a block that
 * is split, or turned into a heading, stays inside. Null is the empty place at the document's end.
 */
export type Span = { start: string; end: string } | null;

/** An edit to a span: the blocks as the agent saw them, and as it would have them, in the editor's JSON. */
export interface Edit {
  base: object[];
  proposed: object[];
}

/** Why an edit cannot be applied to the text as it is now. */
export type Obstacle = "gone" | "changed" | "done";

export const OBSTACLES: Record<Obstacle, string> = {
  gone: "The text that it edits has been removed or moved.",
  changed: "The words that it edits have changed since.",
  done: "The text reads that way already.",
};

/** What a person asked for on a selection. Every reader of the room may know it. */
export interface Ask {
  action: SelectionAction;
  instruction: string;
}

export type Proposal =
  /** Its label is just the room. */
  | ({ kind: "edit" } & Edit)
  /**
   * A run on a selection, whose block says the rest to those who cover it. They alone are told that it is `labelled`:
   * it has succeeded with more than the room in its label, and so will not become an edit.
   */
  | { kind: "answer"; labelled: boolean }
  /** The run on a selection succeeded, and left the text as it was. */
  | { kind: "unchanged" }
  /** What a labelled run wrote with `write_room`. Nobody else is told that it exists. */
  | { kind: "sealed"; markdown: string };

/** An open suggestion, as one reader may see it. */
export type SuggestionView = Proposal & {
  id: string;
  /** The block of the run that made it. */
  blockId: string;
  byline: Byline;
  ask: Ask | null;
  span: Span;
};
