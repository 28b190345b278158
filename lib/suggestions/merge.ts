import { Fragment, type Node, type Schema } from "@tiptap/pm/model";
import { type Change, fixedIn, Overlap, type Placed, withChanges } from "./change";
import { mergeText } from "./merge-text";
import { pairBlocks } from "./pair-blocks";
import type { Edit, Obstacle } from "./suggestion";
import { atomKey, sharedWords, wordsIn } from "./words";

type IsMoved = (atom: Node) => boolean;

const sameType = (a: Node, b: Node): boolean => a.type === b.type;
/** A person may have turned a paragraph into a heading, or a quote into a callout. */
const sameShape = (a: Node, b: Node): boolean => (a.isLeaf || b.isLeaf ? a.eq(b) : a.isTextblock === b.isTextblock);

function place(nodes: readonly Node[], start: number): Placed[] {
  let at = start;
  return nodes.map((node) => ({ node, at: (at += node.nodeSize) - node.nodeSize }));
}

/** The block at `index`, with the new neighbours that pressing Enter in it has made. */
function piecesOf(base: Node, current: Placed[], index: number, paired: Set<number | undefined>): Placed[] {
  const isPiece = (i: number): boolean => {
    const node = current[i]?.node;
    if (!base.isTextblock || !node?.isTextblock || paired.has(i)) return false;
    return sharedWords(base, node) > Math.min(wordsIn(base).length, wordsIn(node).length) / 2;
  };
  let [from, to] = [index, index + 1];
  while (isPiece(from - 1)) from--;
  while (isPiece(to)) to++;
  return current.slice(from, to);
}

function changeAttributes(base: Node, proposed: Node, { node, at }: Placed): Change[] {
  const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
  const changed = Object.entries(proposed.attrs).filter(
    ([name, value]) => differ(value, base.attrs[name]) && differ(value, node.attrs[name]),
  );
  if (changed.length === 0) return [];
  if (node.type !== base.type) throw new Overlap();
  return [{ kind: "attrs", from: at, to: at + 1, attrs: Object.fromEntries(changed) }];
}

function changeBlock(base: Node, proposed: Node, block: Placed, pieces: Placed[], isMoved: IsMoved): Change[] {
  const attributes = changeAttributes(base, proposed, block);
  if (!base.isTextblock)
    return [
      ...attributes,
      ...mergeBlocks(base.children, proposed.children, block.node.children, block.at + 1, isMoved),
    ];
  try {
    return [...attributes, ...mergeText(base, proposed, [block], isMoved)];
  } catch (error) {
    if (!(error instanceof Overlap) || pieces.length === 1) throw error;
    return [...attributes, ...mergeText(base, proposed, pieces, isMoved)];
  }
}

/** Only a block that nobody has typed in since. What no agent may remove stays, and so does a list or table around it. */
function removeBlock(base: Node, block: Placed, isMoved: IsMoved): Change[] {
  const { node, at } = block;
  if (wordsIn(base).join(" ") !== wordsIn(node).join(" ")) throw new Overlap();
  if (fixedIn([node]).every((atom) => atom.isInline && isMoved(atom)))
    return [{ kind: "blocks", from: at, to: at + node.nodeSize, content: Fragment.empty }];
  return node.isTextblock ? mergeText(base, base.copy(), [block], isMoved) : [];
}

function mergeBlocks(
  base: readonly Node[],
  proposed: readonly Node[],
  nodes: readonly Node[],
  start: number,
  isMoved: IsMoved,
): Change[] {
  const current = place(nodes, start);
  const [wanted, found] = [pairBlocks(base, proposed, sameType), pairBlocks(base, nodes, sameShape)];
  const paired = new Set(found);
  const piecesAt = (i: number): Placed[] => {
    const [node, index] = [base[i], found[i]];
    return node && index !== undefined ? piecesOf(node, current, index, paired) : [];
  };

  function insertBefore(i: number, added: readonly Node[]): Change[] {
    const isThere = (node: Node): boolean => nodes.some((other, k) => !paired.has(k) && other.eq(node));
    if (added.every(isThere)) return [];
    const previous = piecesAt(i - 1).at(-1);
    const at = base.length === 0 ? start : previous ? previous.at + previous.node.nodeSize : piecesAt(i)[0]?.at;
    if (at === undefined) throw new Overlap();
    return [{ kind: "blocks", from: at, to: at, content: Fragment.fromArray(added) }];
  }

  const changes: Change[] = [];
  let next = 0;
  for (const [i, old] of base.entries()) {
    const [j, block] = [wanted[i], current[found[i] ?? -1]];
    const version = proposed[j ?? -1];
    if (j !== undefined) {
      changes.push(...insertBefore(i, proposed.slice(next, j)));
      next = j + 1;
    }
    if (version?.eq(old)) continue;
    if (!block) throw new Overlap();
    changes.push(
      ...(version ? changeBlock(old, version, block, piecesAt(i), isMoved) : removeBlock(old, block, isMoved)),
    );
  }
  return [...changes, ...insertBefore(base.length, proposed.slice(next))];
}

export type Merge = { changes: Change[]; result: readonly Node[] } | { obstacle: Obstacle };

/**
 * The least changes that make an edit to its span as it is now, keeping whatever people have typed meanwhile. The
 * browser draws the same changes that the server applies.
 */
export function mergeEdit(schema: Schema, edit: Edit, current: readonly Node[]): Merge {
  if (edit.base.length > 0 && current.length === 0) return { obstacle: "gone" };
  try {
    const [base, proposed] = [edit.base.map(schema.nodeFromJSON), edit.proposed.map(schema.nodeFromJSON)];
    const count = (blocks: Node[], atom: Node): number =>
      fixedIn(blocks).filter((other) => atomKey(other) === atomKey(atom)).length;
    const changes = mergeBlocks(base, proposed, current, 0, (atom) => count(proposed, atom) >= count(base, atom));
    if (changes.length === 0) return { obstacle: "done" };
    // A span may be left empty, which a document may not.
    const doc = withChanges(schema.topNodeType.create(null, [...current, schema.node("paragraph")]), changes);
    return { changes, result: doc.children.slice(0, -1) };
  } catch {
    // An overlap, or a result that the schema forbids, such as bold text in what has become a code block.
    return { obstacle: "changed" };
  }
}
