import { CircleAlert, CircleCheck, TriangleAlert } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { ImportEntry } from "@/lib/import/import-types";
import { countRooms } from "@/lib/room-tree";
import { useWorkspace } from "../workspace/workspace-context";
import { Button, ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import { List } from "../ui/list";

const SHOWN_NOTES = 3;

const OUTCOMES = [
  { icon: CircleAlert, colour: "text-danger", label: "Not imported" },
  { icon: TriangleAlert, colour: "text-warning", label: "Imported with notes" },
  { icon: CircleCheck, colour: "text-success", label: "Imported" },
] as const;

function rankOf({ error, notes }: ImportEntry): 0 | 1 | 2 {
  if (error !== undefined) return 0;
  return notes.length > 0 ? 1 : 2;
}

function EntryRow({ entry }: { entry: ImportEntry }): ReactNode {
  const { href } = useWorkspace();
  const { path, room, error, notes } = entry;
  const { icon: Icon, colour, label } = OUTCOMES[rankOf(entry)];
  const lines = [...(error === undefined ? [] : [error]), ...notes].map((note) => (
    <p key={note} className="mt-1 text-[13px]">
      {note}
    </p>
  ));
  return (
    <li className="flex gap-3 px-4 py-3">
      <Icon role="img" aria-label={label} className={`mt-0.5 ${colour}`} />
      <div className="min-w-0 grow wrap-anywhere">
        {room && (
          <Link href={href(`rooms/${room.id}`)} prefetch={false} dir="auto" className="font-medium hover:underline">
            {room.title}
          </Link>
        )}
        <p className={room ? "text-[13px] text-muted" : "font-medium"}>{path}</p>
        {lines.slice(0, SHOWN_NOTES)}
        {lines.length > SHOWN_NOTES && (
          <details className="mt-1 text-[13px]">
            <summary className="w-fit rounded text-muted">{lines.length - SHOWN_NOTES} more</summary>
            {lines.slice(SHOWN_NOTES)}
          </details>
        )}
      </div>
    </li>
  );
}

/** What needs a look comes first. */
export function ImportReport({ entries, onAgain }: { entries: ImportEntry[]; onAgain: () => void }): ReactNode {
  const { href } = useWorkspace();
  const rooms = entries.flatMap(({ room }) => room ?? []);
  const failed = entries.length - rooms.length;
  const actions = (
    <div className="flex flex-wrap gap-2">
      <Button onClick={onAgain}>Import more</Button>
      {rooms[0] && (
        <ButtonLink variant="primary" href={href(`rooms/${rooms[0].id}`)}>
          Open
        </ButtonLink>
      )}
    </div>
  );
  return (
    <div className="flex flex-col gap-4">
      <Callout tone={failed > 0 ? "warning" : "success"} action={actions}>
        <p role="status">
          Imported {countRooms(rooms.length)}.
          {failed > 0 && ` ${failed} ${failed === 1 ? "was" : "were"} not imported.`}
        </p>
      </Callout>
      <List>
        {[...entries]
          .sort((a, b) => rankOf(a) - rankOf(b))
          .map((entry) => (
            <EntryRow key={entry.path} entry={entry} />
          ))}
      </List>
    </div>
  );
}
