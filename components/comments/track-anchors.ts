import type { Editor, EditorEvents } from "@tiptap/core";
import type { EditorState, Transaction } from "@tiptap/pm/state";
import { ReplaceStep } from "@tiptap/pm/transform";
import { Decoration, DecorationSet } from "@tiptap/pm/view";
import { ySyncPluginKey } from "@tiptap/y-tiptap";
import { type Anchor, isSameAnchor } from "@/lib/comments/anchor";
import { type Clue, followClue } from "@/lib/comments/clue";
import { type DocumentText, documentText } from "@/lib/comments/document-text";
import { anchorOfRange, bodyOf, comesFromYjs, type Range, rangeOfAnchor } from "./editor-anchors";
import { highlightsKey, type Painter } from "./highlights";

/** How long the document must rest before lost text is looked for, and moves are reported. */
const SETTLE_MS = 400;

export interface Tracked {
  id: string;
  anchor: Anchor & { clue: Clue | null };
  /** `hidden` is followed all the same, so that reopening a thread finds its text. */
  look: "plain" | "active" | "hidden";
}

export interface AnchorTracker {
  track(anchors: Tracked[]): void;
  /** In reading order. Those whose text is gone are left out. */
  ranges(): (Range & Pick<Tracked, "id" | "look">)[];
  anchorOf(id: string): Anchor | undefined;
  stop(): void;
}

interface Listeners {
  onSettled(order: string[], goneIds: string[]): void;
  /** This browser's own edits have moved these, or changed their words. */
  onMoved(moves: { id: string; anchor: Anchor }[]): Promise<unknown>;
}

/** Yjs follows typing within one run of text. Any other edit may delete text and write it anew, under new ids. */
function isTyping({ steps, docs }: Transaction): boolean {
  return steps.every((step, at) => {
    if (!(step instanceof ReplaceStep)) return false;
    const removed = docs[at]?.slice(step.from, step.to).content.content ?? [];
    return [...removed, ...step.slice.content.content].every(({ isText }) => isText);
  });
}

function specOf(decoration: Decoration): Pick<Tracked, "id" | "look"> {
  return decoration.spec as Pick<Tracked, "id" | "look">;
}

/** Keeps a highlight on each anchor's text, through everyone's edits. */
export function trackAnchors(editor: Editor, listeners: Listeners): AnchorTracker {
  let tracked = new Map<string, Tracked>();
  /** Anchors that this browser knows better than the server does. */
  const corrected = new Map<string, Anchor>();
  const unreported = new Set<string>();
  let editedHere = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const anchorOf = (id: string): Anchor | undefined => corrected.get(id) ?? tracked.get(id)?.anchor;

  function decorate(state: EditorState, which: Tracked[]): Decoration[] {
    return which.flatMap(({ id, anchor, look }) => {
      const range = rangeOfAnchor(state, corrected.get(id) ?? anchor);
      const attributes = look === "hidden" ? {} : { class: `comment-${look}` };
      return range ? Decoration.inline(range.from, range.to, attributes, { id, look }) : [];
    });
  }

  const paint: Painter = (transaction, painted, state) => {
    const { mapping, doc, docChanged } = transaction;
    if (transaction.getMeta(highlightsKey)) return DecorationSet.create(doc, decorate(state, [...tracked.values()]));
    if (!docChanged) return painted;
    const mapped = painted.map(mapping, doc);
    if (!comesFromYjs(transaction)) return mapped;
    // Yjs replaces whole blocks, so highlights in those are placed again from their anchors.
    const isIntact = ({ from, to }: Decoration): boolean =>
      !mapping.mapResult(from, 1).deleted && !mapping.mapResult(to, -1).deleted;
    const intact = new Set(painted.find().flatMap((each) => (isIntact(each) ? specOf(each).id : [])));
    const rest = [...tracked.values()].filter(({ id }) => !intact.has(id));
    return mapped.remove(mapped.find().filter((each) => !intact.has(specOf(each).id))).add(doc, decorate(state, rest));
  };

  const ranges: AnchorTracker["ranges"] = () =>
    (highlightsKey.getState(editor.state)?.painted.find() ?? [])
      .map((each) => ({ from: each.from, to: each.to, ...specOf(each) }))
      .sort((a, b) => a.from - b.from || a.to - b.to);

  function repaint(): void {
    if (!editor.isDestroyed) editor.view.dispatch(editor.state.tr.setMeta(highlightsKey, paint));
  }

  function lost(): Tracked[] {
    const found = new Set(ranges().map(({ id }) => id));
    return [...tracked.values()].filter(({ id }) => !found.has(id));
  }

  /** Whether any lost text has turned up. */
  function lookForLost(): boolean {
    const body = bodyOf(editor.state);
    let document: DocumentText | undefined;
    const found = lost().filter(({ id, anchor }) => {
      if (rangeOfAnchor(editor.state, corrected.get(id) ?? anchor)) return true;
      document ??= body && documentText(body);
      const offsets = document && followClue(document.text, anchor.clue);
      const again = offsets && document?.anchorAt(offsets);
      if (again) corrected.set(id, again);
      if (again && editedHere) unreported.add(id);
      return again;
    });
    return found.length > 0;
  }

  function report(): void {
    const moves = [...unreported].flatMap((id) => {
      const anchor = anchorOf(id);
      return anchor ? { id, anchor } : [];
    });
    unreported.clear();
    // Tried again at the next edit. Meanwhile, others find the text by its clue.
    if (moves.length > 0) listeners.onMoved(moves).catch(() => moves.forEach(({ id }) => unreported.add(id)));
  }

  function locate(): void {
    if (editor.isDestroyed) return;
    if (lookForLost()) repaint();
    listeners.onSettled(
      ranges().map(({ id }) => id),
      lost().map(({ id }) => id),
    );
  }

  function settle(): void {
    locate();
    editedHere = false;
    report();
  }

  /** The editor has carried each highlight through the edit. Where Yjs could not, the anchor follows the highlight. */
  function followOwnEdit(transactions: Transaction[]): void {
    editedHere = true;
    const typed = transactions.every((each) => !comesFromYjs(each) && isTyping(each));
    const { head } = editor.state.selection;
    for (const { id, ...range } of ranges()) {
      if (typed && (head < range.from || head > range.to)) continue;
      const [known, actual] = [anchorOf(id), anchorOfRange(editor.state, range)];
      const hasMoved = known && actual && !isSameAnchor(known, actual);
      if (hasMoved) corrected.set(id, actual);
      // Typing inside the text outdates its clue.
      if (hasMoved || typed) unreported.add(id);
    }
  }

  function onTransaction({ transaction, appendedTransactions }: EditorEvents["transaction"]): void {
    const changes = [transaction, ...appendedTransactions].filter(({ docChanged }) => docChanged);
    if (changes.length === 0 || tracked.size === 0) return;
    if (!comesFromYjs(transaction) || ySyncPluginKey.getState(editor.state)?.isUndoRedoOperation)
      followOwnEdit(changes);
    clearTimeout(timer);
    timer = setTimeout(settle, SETTLE_MS);
  }

  editor.on("transaction", onTransaction);
  return {
    ranges,
    anchorOf,
    track(anchors) {
      for (const { id, anchor } of anchors) {
        const before = tracked.get(id)?.anchor;
        if (before && !isSameAnchor(before, anchor) && !unreported.has(id)) corrected.delete(id);
      }
      if (tracked.size + anchors.length === 0) return;
      tracked = new Map(anchors.map((each) => [each.id, each]));
      repaint();
      locate();
    },
    stop() {
      editor.off("transaction", onTransaction);
      clearTimeout(timer);
      report();
    },
  };
}
