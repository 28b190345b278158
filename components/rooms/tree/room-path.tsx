import { FileLock, FileText } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { useWorkspace } from "../../workspace/workspace-context";
import { Button, ButtonLink } from "../../ui/button";
import { useRoomTree } from "./use-room-tree";

const FIRST_SHOWN = 6;

/** The rooms that this one is inside, as far as the reader can open them. */
export function RoomPath({ roomId }: { roomId: string }): ReactNode {
  const { href } = useWorkspace();
  const above = useRoomTree().tree.above(roomId);
  if (above.length === 0) return null;
  return (
    <nav aria-label="Path" className="mb-1.5 print:hidden">
      <ol className="-ml-1.5 flex flex-wrap items-center text-[13px] text-muted">
        {above.map(({ id, title }) => (
          <li key={id} className="flex items-center">
            <Link
              href={href(`rooms/${id}`)}
              prefetch={false}
              dir="auto"
              className="max-w-48 truncate rounded px-1.5 py-1 hover:bg-hover hover:text-ink"
            >
              {title}
            </Link>
            <span aria-hidden>/</span>
          </li>
        ))}
      </ol>
    </nav>
  );
}

export function RoomsInside({ roomId }: { roomId: string }): ReactNode {
  const { href } = useWorkspace();
  const inside = useRoomTree().tree.childrenOf(roomId);
  const [showsAll, setShowsAll] = useState(false);
  if (inside.length === 0) return null;
  const shown = showsAll ? inside : inside.slice(0, FIRST_SHOWN);
  return (
    <nav aria-label="Rooms inside" className="mb-5 flex flex-wrap gap-1.5 print:hidden">
      {shown.map(({ id, title, isPrivate }) => (
        <ButtonLink
          key={id}
          href={href(`rooms/${id}`)}
          prefetch={false}
          size="sm"
          icon={isPrivate ? FileLock : FileText}
          className="max-w-60 [&>svg]:text-muted"
        >
          <span dir="auto" className="truncate">
            {title}
          </span>
        </ButtonLink>
      ))}
      {shown.length < inside.length && (
        <Button size="sm" variant="ghost" onClick={() => setShowsAll(true)}>
          {inside.length - shown.length} more
        </Button>
      )}
    </nav>
  );
}
