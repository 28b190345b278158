import { ArrowDown, ArrowUp, CopyPlus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { duplicateBlock, moveBlock } from "../move-block";
import { Tool, type ToolsProps } from "./tool";

const moves = [
  { label: "Move up", icon: ArrowUp, command: moveBlock("up") },
  { label: "Move down", icon: ArrowDown, command: moveBlock("down") },
  { label: "Duplicate", icon: CopyPlus, command: duplicateBlock },
];

export function BlockTools({ editor }: ToolsProps): ReactNode {
  return (
    <>
      {moves.map(({ command, ...look }) => (
        <Tool
          key={look.label}
          editor={editor}
          {...look}
          apply={(chain) => chain.command(({ state, dispatch }) => command(state, dispatch))}
        />
      ))}
      <Tool editor={editor} icon={Trash2} label="Remove" apply={(chain) => chain.deleteSelection()} />
    </>
  );
}
