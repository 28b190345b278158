import {
  BetweenHorizontalEnd,
  BetweenVerticalEnd,
  Heading1,
  Heading2,
  Heading3,
  Image,
  Info,
  List,
  ListChecks,
  ListOrdered,
  Minus,
  Paperclip,
  SquareCode,
  Table,
  TextQuote,
  Trash2,
  Type,
} from "lucide-react";
import { MAX_ROOM_FILE_MB } from "@/lib/editor/file-address";
import { liveBlockItem } from "../live-blocks/new-live-block";
import { type MenuItem, suggestionMenu } from "../menus/suggestion-menu";

const detail = `Up to ${MAX_ROOM_FILE_MB} MB`;
const image: MenuItem = {
  label: "Image",
  keywords: "picture photo",
  detail,
  icon: Image,
  apply: (chain) => chain.chooseFiles("image/*"),
};

const blocks: MenuItem[] = [
  { label: "Text", keywords: "paragraph", icon: Type, apply: (chain) => chain.clearNodes() },
  { label: "Heading 1", keywords: "h1 title", icon: Heading1, apply: (chain) => chain.setHeading({ level: 1 }) },
  { label: "Heading 2", keywords: "h2", icon: Heading2, apply: (chain) => chain.setHeading({ level: 2 }) },
  { label: "Heading 3", keywords: "h3", icon: Heading3, apply: (chain) => chain.setHeading({ level: 3 }) },
  { label: "Bulleted list", icon: List, apply: (chain) => chain.toggleBulletList() },
  { label: "Numbered list", icon: ListOrdered, apply: (chain) => chain.toggleOrderedList() },
  { label: "Task list", keywords: "todo checkbox", icon: ListChecks, apply: (chain) => chain.toggleTaskList() },
  { label: "Table", icon: Table, apply: (chain) => chain.insertTable({ rows: 3, cols: 3 }) },
  liveBlockItem,
  { label: "Quote", icon: TextQuote, apply: (chain) => chain.setBlockquote() },
  { label: "Callout", keywords: "note tip warning", icon: Info, apply: (chain) => chain.wrapIn("callout") },
  { label: "Code", icon: SquareCode, apply: (chain) => chain.setCodeBlock() },
  { label: "Divider", keywords: "rule line", icon: Minus, apply: (chain) => chain.setHorizontalRule() },
  image,
  { label: "File", keywords: "attachment upload", detail, icon: Paperclip, apply: (chain) => chain.chooseFiles() },
];

const tableEdits: MenuItem[] = [
  { label: "Add row", icon: BetweenHorizontalEnd, apply: (chain) => chain.addRowAfter() },
  { label: "Add column", icon: BetweenVerticalEnd, apply: (chain) => chain.addColumnAfter() },
  { label: "Delete row", icon: Trash2, apply: (chain) => chain.deleteRow() },
  { label: "Delete column", icon: Trash2, apply: (chain) => chain.deleteColumn() },
  { label: "Delete table", icon: Trash2, apply: (chain) => chain.deleteTable() },
  image,
];

export const SlashMenu = suggestionMenu({
  name: "slashMenu",
  label: "Blocks",
  char: "/",
  // Within a sentence, a slash is only a slash. A cell has no empty line to start from.
  allowedAt: (at) => !at.parent.type.spec.code && (at.parentOffset === 0 || Boolean(at.node(-1).type.spec.tableRole)),
  items: (editor) => (editor.isActive("table") ? tableEdits : blocks),
});
