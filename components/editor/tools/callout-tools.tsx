import { Info, Lightbulb, type LucideIcon, MessageSquareWarning, OctagonAlert, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { CALLOUT_KINDS, type CalloutKind, calloutKind } from "@/lib/editor/callout";
import { Tool, type ToolsProps } from "./tool";

const looks: Record<CalloutKind, { label: string; icon: LucideIcon }> = {
  note: { label: "Note", icon: Info },
  tip: { label: "Tip", icon: Lightbulb },
  important: { label: "Important", icon: MessageSquareWarning },
  warning: { label: "Warning", icon: TriangleAlert },
  caution: { label: "Caution", icon: OctagonAlert },
};

export function CalloutTools({ editor, node }: ToolsProps): ReactNode {
  return CALLOUT_KINDS.map((kind) => (
    <Tool
      key={kind}
      editor={editor}
      {...looks[kind]}
      pressed={kind === calloutKind(node.attrs.kind)}
      apply={(chain) => chain.updateAttributes("callout", { kind })}
    />
  ));
}
