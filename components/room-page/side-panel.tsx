import { History, type LucideIcon, MessageSquareText, MessagesSquare, TableOfContents, X } from "lucide-react";
import dynamic from "next/dynamic";
import type { ComponentType, ReactNode } from "react";
import { allows, type RoomAccess } from "@/lib/room-roles";
import { IconButton } from "../ui/icon-button";
import { type PanelName, useRoom } from "../room-state/room-context";

interface Panel {
  label: string;
  icon: LucideIcon;
  /** Fills the panel below its heading, and scrolls by itself. Its code loads when it is first opened. */
  Content: ComponentType;
  /** Without it, the panel is for everyone in the room. */
  needs?: RoomAccess;
}

const panels: Record<PanelName, Panel> = {
  outline: {
    label: "Outline",
    icon: TableOfContents,
    Content: dynamic(async () => (await import("../editor/outline-panel")).OutlinePanel, { ssr: false }),
  },
  comments: {
    label: "Comments",
    icon: MessageSquareText,
    Content: dynamic(async () => (await import("../comments/comments-panel")).CommentsPanel, { ssr: false }),
  },
  threads: {
    label: "Threads",
    icon: MessagesSquare,
    Content: dynamic(async () => (await import("../threads/threads-panel")).ThreadsPanel, { ssr: false }),
  },
  history: {
    label: "History",
    icon: History,
    Content: dynamic(async () => (await import("../history/history-panel")).HistoryPanel, { ssr: false }),
    needs: "editor",
  },
};

const isOpenTo = (name: PanelName, access: RoomAccess): boolean => allows(access, panels[name].needs ?? "viewer");

export function PanelButtons(): ReactNode {
  const { room, panel, showPanel } = useRoom();
  const names = (Object.keys(panels) as PanelName[]).filter((name) => isOpenTo(name, room.access));
  return names.map((name) => (
    <IconButton
      key={name}
      icon={panels[name].icon}
      label={panels[name].label}
      aria-pressed={name === panel}
      onClick={() => showPanel(name === panel ? null : name)}
    />
  ));
}

/** Beside the document where there is room for both, and over it otherwise. */
export function SidePanel(): ReactNode {
  const { room, panel, showPanel } = useRoom();
  if (!panel || !isOpenTo(panel, room.access)) return null;
  const { label, Content } = panels[panel];
  return (
    <aside
      aria-label={label}
      className="fixed inset-y-0 right-0 z-30 flex w-full shrink-0 flex-col border-l bg-canvas sm:w-96 lg:sticky lg:top-0 lg:h-dvh print:hidden"
    >
      <div className="flex h-12 shrink-0 items-center justify-between border-b pr-2 pl-4">
        <h2 className="font-semibold">{label}</h2>
        <IconButton icon={X} label={`Close ${label.toLowerCase()}`} onClick={() => showPanel(null)} />
      </div>
      <Content />
    </aside>
  );
}
