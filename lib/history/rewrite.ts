import type * as Y from "yjs";
import { alignEqual, alignTrees, joinPhrases, splitWords } from "./align";
import { buildNode, type Formats, isText, readTree, sameData, textOf, type Tree, type TreeText } from "../editor/tree";

function rewriteText(target: Y.XmlText, before: TreeText, after: TreeText): void {
  const steps = alignEqual(splitWords(textOf(before)), splitWords(textOf(after)), (word) => word);
  // One edit for each phrase, not each word: Yjs takes seconds over a long document's worth of words.
  const edits: { insert?: string; delete?: number; retain?: number }[] = [];
  for (const { before: old, after: next } of joinPhrases(steps, (word) => !word.trim())) {
    const kind = old === undefined ? "insert" : next === undefined ? "delete" : "retain";
    const last = edits.at(-1);
    const edit = last && kind in last ? last : {};
    if (edit !== last) edits.push(edit);
    if (kind === "insert") edit.insert = (edit.insert ?? "") + (next ?? "");
    else edit[kind] = (edit[kind] ?? 0) + (old ?? "").length;
  }
  target.applyDelta(edits);
  const cleared: Formats = Object.fromEntries(
    before.runs.flatMap(({ formats }) => Object.keys(formats).map((name) => [name, null])),
  );
  target.applyDelta(
    after.runs.map(({ text, formats }) => ({ retain: text.length, attributes: { ...cleared, ...formats } })),
  );
}

function rewriteNode(target: unknown, before: Tree, after: Tree): void {
  if (sameData(before, after)) return;
  if (isText(before) || isText(after)) return rewriteText(target as Y.XmlText, before as TreeText, after as TreeText);
  const element = target as Y.XmlElement;
  for (const name of Object.keys(before.attrs)) if (!Object.hasOwn(after.attrs, name)) element.removeAttribute(name);
  for (const [name, value] of Object.entries(after.attrs)) {
    if (!sameData(before.attrs[name], value)) element.setAttribute(name, value as string);
  }
  rewrite(element, after.children, before.children);
}

/**
 * Makes `parent` hold `wanted`, by the smallest edits that it finds. Blocks and words that stay keep their identity in
 * Yjs, and with it their comments and whatever is being typed among them.
 */
export function rewrite(parent: Y.XmlFragment, wanted: Tree[], current = readTree(parent)): void {
  const targets = parent.toArray();
  let [read, index] = [0, 0];
  for (const { before, after } of alignTrees(current, wanted)) {
    if (before && after) rewriteNode(targets[read], before, after);
    else if (after) parent.insert(index, [buildNode(after)]);
    else parent.delete(index);
    if (before) read += 1;
    if (after) index += 1;
  }
}
