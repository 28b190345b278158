import { Command } from "cmdk";
import { FileLock, FileText, House, Search } from "lucide-react";
import { type ReactNode, useState } from "react";
import { MAX_ROOM_DEPTH } from "@/lib/room-tree";
import { Dialog } from "../../ui/dialog";
import { refusalOf } from "./places";
import { type ListedRoom, useRoomTree } from "./use-room-tree";

const MOST_SHOWN = 200;
const item =
  "flex h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5 aria-selected:bg-selected aria-disabled:cursor-default aria-disabled:text-muted";

export function MoveDialog({
  room,
  onMove,
  onClose,
}: {
  room: ListedRoom;
  onMove: (parentId: string | null) => void;
  onClose: () => void;
}): ReactNode {
  const { tree } = useRoomTree();
  const [typed, setTyped] = useState("");
  const wanted = typed.trim().toLowerCase();
  const rows = tree
    .inside(null, ({ id }) => id !== room.id)
    .filter((row) => row.room.id !== room.id && row.room.title.toLowerCase().includes(wanted));
  const choose = (parentId: string | null) => (): void => {
    onClose();
    onMove(parentId);
  };
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={`Move “${room.title}”`}
      description="The rooms inside it go along. Moving changes nobody's access."
    >
      <Command label="Where to" shouldFilter={false} vimBindings={false} loop>
        <div className="flex items-center gap-2.5 rounded-md border border-line-strong px-2.5 outline-accent focus-within:outline-2 focus-within:-outline-offset-1">
          <Search className="text-muted" />
          <Command.Input
            autoFocus
            value={typed}
            onValueChange={setTyped}
            placeholder="Find the room to put it in"
            className="h-9 min-w-0 grow text-base outline-none placeholder:text-muted sm:text-sm"
          />
        </div>
        <Command.Empty className="pt-8 text-center text-muted">No room has that name.</Command.Empty>
        <Command.List className="mt-2 h-[min(18rem,45vh)] overflow-y-auto">
          {!wanted && (
            <Command.Item value="top" disabled={room.parentId === null} className={item} onSelect={choose(null)}>
              <House className="text-muted" />
              Top level
              {room.parentId === null && <span className="ml-auto text-[13px]">It is here now.</span>}
            </Command.Item>
          )}
          {rows.slice(0, MOST_SHOWN).map(({ room: { id, title, isPrivate }, level }) => {
            const refusal = id === room.parentId ? "It is here now." : refusalOf(tree, room, id);
            const path =
              wanted &&
              tree
                .above(id)
                .map((each) => each.title)
                .join(" / ");
            const Icon = isPrivate ? FileLock : FileText;
            return (
              <Command.Item key={id} value={id} disabled={refusal !== undefined} className={item} onSelect={choose(id)}>
                <Icon
                  className="text-muted"
                  style={{ marginLeft: wanted ? 0 : (Math.min(level, MAX_ROOM_DEPTH) - 1) * 14 }}
                />
                <span className="truncate">{title}</span>
                <span className="ml-auto shrink-[4] truncate text-[13px] text-muted">{refusal ?? path}</span>
              </Command.Item>
            );
          })}
        </Command.List>
        {rows.length > MOST_SHOWN && (
          <p className="pt-2 text-[13px] text-muted">Type a name to find the other rooms.</p>
        )}
      </Command>
    </Dialog>
  );
}
