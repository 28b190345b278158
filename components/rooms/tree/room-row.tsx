import { clsx } from "clsx";
import { ChevronRight, Ellipsis, FileLock, FileText, Plus } from "lucide-react";
import Link from "next/link";
import { type ComponentProps, type ReactNode, useState } from "react";
import { MAX_ROOM_DEPTH } from "@/lib/room-tree";
import { useWorkspace } from "../../workspace/workspace-context";
import { IconButton } from "../../ui/icon-button";
import { Menu } from "../../ui/menu";
import type { Side } from "./places";
import { useRoomCommands } from "./room-commands";
import { RoomMenuItems } from "./room-menu-items";
import type { ListedRoom } from "./use-room-tree";

const INDENT_PX = 14;

function RowButtons({ room, tabIndex }: { room: ListedRoom; tabIndex: number }): ReactNode {
  const { newInside } = useRoomCommands().commandsFor(room);
  return (
    <span className="flex w-0 shrink-0 overflow-hidden group-hover:w-auto group-has-focus-visible:w-auto has-aria-expanded:w-auto pointer-coarse:w-auto *:-outline-offset-2">
      <Menu align="start" trigger={<IconButton icon={Ellipsis} size="sm" label="More" tabIndex={tabIndex} />}>
        <RoomMenuItems roomId={room.id} />
      </Menu>
      {newInside && (
        <IconButton icon={Plus} size="sm" label={newInside.label} tabIndex={tabIndex} onClick={newInside.run} />
      )}
    </span>
  );
}

interface Props extends ComponentProps<"li"> {
  room: ListedRoom;
  level?: number;
  isCurrent: boolean;
  /** The tree is one stop for Tab, and the arrow keys do the rest. */
  tabIndex?: number;
  /** For a room with rooms inside. */
  fold?: { unfolded: boolean; toggle: () => void };
  /** Where a dragged room would land. */
  landing?: Side;
}

export function RoomRow({
  room,
  level = 1,
  isCurrent,
  tabIndex = 0,
  fold,
  landing,
  className,
  ...props
}: Props): ReactNode {
  const { href } = useWorkspace();
  // A menu for each of a thousand rooms would slow every page, so a row gets its own when it is first reached.
  const [reached, setReached] = useState(false);
  const Icon = room.isPrivate ? FileLock : FileText;
  const indent = (Math.min(level, MAX_ROOM_DEPTH) - 1) * INDENT_PX + 4;
  return (
    <li
      aria-level={level}
      style={{ paddingLeft: indent }}
      className={clsx(
        "group relative flex h-9 shrink-0 items-center rounded-md pr-1 md:h-8",
        isCurrent ? "bg-selected font-medium text-ink" : "text-muted hover:bg-hover hover:text-ink",
        landing === "inside" && "bg-accent-soft inset-ring-2 inset-ring-accent",
        className,
      )}
      onPointerEnter={({ pointerType }) => pointerType !== "touch" && setReached(true)}
      onFocusCapture={() => setReached(true)}
      {...props}
    >
      {fold ? (
        <button
          type="button"
          tabIndex={-1}
          aria-label={fold.unfolded ? "Fold" : "Unfold"}
          className="flex size-6 shrink-0 items-center justify-center rounded-md hover:bg-selected"
          onClick={fold.toggle}
        >
          <ChevronRight className={clsx("transition-transform", fold.unfolded && "rotate-90")} />
        </button>
      ) : (
        <Icon className="mx-1" />
      )}
      <Link
        href={href(`rooms/${room.id}`)}
        prefetch={false}
        data-room={room.id}
        tabIndex={tabIndex}
        aria-current={isCurrent ? "page" : undefined}
        aria-expanded={fold?.unfolded}
        className="flex h-full min-w-0 grow items-center rounded-md pl-1.5 -outline-offset-2"
      >
        <span dir="auto" className="truncate">
          {room.title}
        </span>
      </Link>
      {(reached || isCurrent) && <RowButtons room={room} tabIndex={tabIndex} />}
      {landing && landing !== "inside" && (
        <span
          style={{ left: indent }}
          className={clsx(
            "pointer-events-none absolute right-0 h-0.5 rounded bg-accent",
            landing === "before" ? "top-0" : "bottom-0",
          )}
        />
      )}
    </li>
  );
}
