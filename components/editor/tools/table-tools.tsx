import { selectedRect } from "@tiptap/pm/tables";
import type { CommandProps } from "@tiptap/core";
import {
  ArrowDownToLine,
  ArrowLeftToLine,
  ArrowRightToLine,
  ArrowUpToLine,
  Columns3,
  Rows3,
  TextAlignCenter,
  TextAlignEnd,
  TextAlignStart,
  Trash2,
} from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { Menu, MenuItem, MenuSeparator } from "../../ui/menu";
import { Tool, ToolSeparator, type ToolsProps } from "./tool";

const alignments = [
  { align: "left", label: "Align left", icon: TextAlignStart },
  { align: "center", label: "Centre", icon: TextAlignCenter },
  { align: "right", label: "Align right", icon: TextAlignEnd },
];

/** Markdown aligns whole columns. */
function alignColumns({ state, tr }: CommandProps, align: string): boolean {
  const { map, left, right, tableStart } = selectedRect(state);
  for (const at of map.cellsInRect({ left, right, top: 0, bottom: map.height })) {
    tr.setNodeAttribute(tableStart + at, "align", align);
  }
  return true;
}

export function TableTools({ editor }: ToolsProps): ReactNode {
  const backToDocument = (event: Event): void => {
    event.preventDefault();
    editor.view.focus();
  };
  const menu = (label: string, icon: typeof Rows3, items: ReactNode): ReactNode => (
    <Menu
      align="start"
      data-editor-tools
      onCloseAutoFocus={backToDocument}
      trigger={
        <Button variant="ghost" icon={icon}>
          {label}
        </Button>
      }
    >
      {items}
    </Menu>
  );
  return (
    <>
      {menu(
        "Row",
        Rows3,
        <>
          <MenuItem
            icon={ArrowUpToLine}
            disabled={editor.isActive("tableHeader")}
            onSelect={() => editor.commands.addRowBefore()}
          >
            Add a row above
          </MenuItem>
          <MenuItem icon={ArrowDownToLine} onSelect={() => editor.commands.addRowAfter()}>
            Add a row below
          </MenuItem>
          <MenuSeparator />
          <MenuItem icon={Trash2} danger onSelect={() => editor.commands.deleteRow() || editor.commands.deleteTable()}>
            Delete row
          </MenuItem>
        </>,
      )}
      {menu(
        "Column",
        Columns3,
        <>
          <MenuItem icon={ArrowLeftToLine} onSelect={() => editor.commands.addColumnBefore()}>
            Add a column before
          </MenuItem>
          <MenuItem icon={ArrowRightToLine} onSelect={() => editor.commands.addColumnAfter()}>
            Add a column after
          </MenuItem>
          <MenuSeparator />
          {alignments.map(({ align, label, icon }) => (
            <MenuItem
              key={align}
              icon={icon}
              onSelect={() => editor.commands.command((props) => alignColumns(props, align))}
            >
              {label}
            </MenuItem>
          ))}
          <MenuSeparator />
          <MenuItem
            icon={Trash2}
            danger
            onSelect={() => editor.commands.deleteColumn() || editor.commands.deleteTable()}
          >
            Delete column
          </MenuItem>
        </>,
      )}
      <ToolSeparator />
      <Tool editor={editor} icon={Trash2} label="Delete table" apply={(chain) => chain.deleteTable()} />
    </>
  );
}
