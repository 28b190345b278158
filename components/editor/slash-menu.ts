import {
  BetweenHorizontalEnd,
  BetweenVerticalEnd,
  Heading1,
  Heading2,
  Heading3,
  List,
  ListChecks,
  ListOrdered,
  Minus,
  SquareCode,
  Table,
  TextQuote,
  Trash2,
  Type,
} from "lucide-react";
import { liveBlockItem } from "../live-blocks/new-live-block";
import { type MenuItem, suggestionMenu } from "./suggestion-menu";

const blocks: MenuItem[] = [
  { label: "Text", icon: Type, apply: (chain) => chain.clearNodes() },
  { label: "Heading 1", icon: Heading1, apply: (chain) => chain.setHeading({ level: 1 }) },
  { label: "Heading 2", icon: Heading2, apply: (chain) => chain.setHeading({ level: 2 }) },
  { label: "Heading 3", icon: Heading3, apply: (chain) => chain.setHeading({ level: 3 }) },
  { label: "Bulleted list", icon: List, apply: (chain) => chain.toggleBulletList() },
  { label: "Numbered list", icon: ListOrdered, apply: (chain) => chain.toggleOrderedList() },
  { label: "Task list", icon: ListChecks, apply: (chain) => chain.toggleTaskList() },
  { label: "Table", icon: Table, apply: (chain) => chain.insertTable({ rows: 3, cols: 3 }) },
  liveBlockItem,
  { label: "Quote", icon: TextQuote, apply: (chain) => chain.setBlockquote() },
  { label: "Code", icon: SquareCode, apply: (chain) => chain.setCodeBlock() },
  { label: "Divider", icon: Minus, apply: (chain) => chain.setHorizontalRule() },
];

const tableEdits: MenuItem[] = [
  { label: "Add row", icon: BetweenHorizontalEnd, apply: (chain) => chain.addRowAfter() },
  { label: "Add column", icon: BetweenVerticalEnd, apply: (chain) => chain.addColumnAfter() },
  { label: "Delete row", icon: Trash2, apply: (chain) => chain.deleteRow() },
  { label: "Delete column", icon: Trash2, apply: (chain) => chain.deleteColumn() },
  { label: "Delete table", icon: Trash2, apply: (chain) => chain.deleteTable() },
];

export const SlashMenu = suggestionMenu({
  name: "slashMenu",
  label: "Blocks",
  char: "/",
  // Within a sentence, a slash is only a slash. A cell has no empty line to start from.
  allowedAt: (at) => !at.parent.type.spec.code && (at.parentOffset === 0 || Boolean(at.node(-1).type.spec.tableRole)),
  items: (editor) => (editor.isActive("table") ? tableEdits : blocks),
});
