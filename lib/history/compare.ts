import { alignEqual, alignTrees, joinPhrases, likeness, splitWords } from "./align";
import { type Formats, isText, sameData, textOf, type Tree, type TreeElement } from "../editor/tree";

/** "changed" is the same words with other formatting, or a block with other settings, such as a task that was ticked. */
export type Change = "added" | "removed" | "changed";

/** Two documents in one: what either holds, in reading order. */
export type Compared = { change?: Change } & (
  { text: string; formats: Formats } | { type: string; attrs: Record<string, unknown>; children: Compared[] }
);

/** Below this, a rewritten paragraph reads better whole than word by word. */
const MIN_LIKENESS = 0.3;

function unchanged(trees: Tree[]): Compared[] {
  return trees.flatMap((tree): Compared[] =>
    isText(tree) ? tree.runs : [{ ...tree, children: unchanged(tree.children) }],
  );
}

const marked = (nodes: Compared[], change: Change): Compared[] => nodes.map((node) => ({ ...node, change }));

function words(trees: Tree[]): Compared[] {
  return unchanged(trees).flatMap((node): Compared[] =>
    "text" in node ? splitWords(node.text).map((text) => ({ text, formats: node.formats })) : [node],
  );
}

function joinWords(nodes: Compared[]): Compared[] {
  const joined: Compared[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    const continues = last && "text" in last && "text" in node && last.change === node.change;
    if (continues && sameData(last.formats, node.formats)) last.text += node.text;
    else joined.push({ ...node });
  }
  return joined;
}

function compareWords(before: Tree[], after: Tree[]): Compared[] {
  const steps = alignEqual(words(before), words(after), (node) => ("text" in node ? node.text : JSON.stringify(node)));
  const phrases = joinPhrases(steps, (node) => "text" in node && !node.text.trim());
  return joinWords(
    phrases.map(({ before: old, after: next }): Compared => {
      if (!old) return { ...next, change: "added" };
      if (!next) return { ...old, change: "removed" };
      return sameData(old, next) ? next : { ...next, change: "changed" };
    }),
  );
}

function compareElements(before: TreeElement, after: TreeElement): Compared[] {
  const holdsText = [...before.children, ...after.children].some(isText);
  if (holdsText && textOf(before) && textOf(after) && likeness(before, after) < MIN_LIKENESS) {
    return [...marked(unchanged([before]), "removed"), ...marked(unchanged([after]), "added")];
  }
  const children = (holdsText ? compareWords : compare)(before.children, after.children);
  return [{ ...after, children, change: sameData(before.attrs, after.attrs) ? undefined : "changed" }];
}

/** A block that was added or removed carries the change itself, and what it holds carries none. */
export function compare(before: Tree[], after: Tree[]): Compared[] {
  return alignTrees(before, after).flatMap(({ before: old, after: next }) => {
    if (!old) return marked(unchanged([next]), "added");
    if (!next) return marked(unchanged([old]), "removed");
    if (sameData(old, next)) return unchanged([next]);
    return isText(old) || isText(next) ? compareWords([old], [next]) : compareElements(old, next);
  });
}
