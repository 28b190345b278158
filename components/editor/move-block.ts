import { type Node, NodeRange } from "@tiptap/pm/model";
import { type Command, NodeSelection, type Selection } from "@tiptap/pm/state";

const isItem = ({ type }: Node): boolean => type.name === "listItem" || type.name === "taskItem";
const isInRow = ({ type }: Node): boolean => ["row", "cell", "header_cell"].includes(String(type.spec.tableRole));

/** The selected blocks, list items or table rows. Whatever fills its list, quote or callout stands for that. */
function selectedBlocks({ $from, $to }: Selection): NodeRange | null {
  let range = $from.blockRange($to);
  while (range && range.depth > 0) {
    const { parent, startIndex, endIndex, depth } = range;
    const isWhole = startIndex === 0 && (isItem(parent) || endIndex === parent.childCount);
    if (!isWhole && !isInRow(parent)) break;
    range = new NodeRange($from, $to, depth - 1);
  }
  return range;
}

/** A table's head stays on top, and rows that share a cell stay together. */
function isFixed({ parent, startIndex }: NodeRange, neighbour: number): boolean {
  if (parent.type.spec.tableRole !== "table") return false;
  const spansRows = parent.children.some((row) => row.children.some(({ attrs }) => attrs.rowspan > 1));
  return spansRows || Math.min(startIndex, neighbour) === 0;
}

/** Moves the neighbour to the other side, so that the selection stays with its text. */
export function moveBlock(direction: "up" | "down"): Command {
  return ({ selection, tr }, dispatch) => {
    const range = selectedBlocks(selection);
    if (!range) return false;
    const { parent, start, end } = range;
    const index = direction === "up" ? range.startIndex - 1 : range.endIndex;
    const neighbour = parent.maybeChild(index);
    // A list item starts with its own line.
    if (!neighbour || isFixed(range, index) || (isItem(parent) && index === 0)) return false;
    if (!dispatch) return true;
    if (direction === "up") tr.insert(end, neighbour).delete(start - neighbour.nodeSize, start);
    else tr.delete(end, end + neighbour.nodeSize).insert(start, neighbour);
    dispatch(tr.scrollIntoView());
    return true;
  };
}

export const duplicateBlock: Command = ({ selection, tr }, dispatch) => {
  if (!(selection instanceof NodeSelection)) return false;
  if (dispatch)
    dispatch(tr.insert(selection.to, selection.node).setSelection(NodeSelection.create(tr.doc, selection.to)));
  return true;
};
