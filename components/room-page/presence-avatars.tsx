import type { ReactNode } from "react";
import type { Presence } from "@/lib/editor/room-socket";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Popover } from "../ui/popover";

const MOST_SHOWN = 4;

/** The others who have the room open. */
export function PresenceAvatars({ people }: { people: Presence[] }): ReactNode {
  const { me } = useWorkspace();
  const others = people.filter(({ id }) => id !== me.id);
  if (others.length === 0) return null;
  const label = `Also here: ${others.map(({ name }) => name).join(", ")}`;
  const trigger = (
    <button type="button" aria-label={label} title={label} className="flex h-8 items-center rounded-md px-1.5">
      {others.slice(0, MOST_SHOWN).map((person) => (
        <Avatar key={person.id} person={person} className="ring-2 ring-canvas not-first:-ml-1" />
      ))}
      {others.length > MOST_SHOWN && <span className="ml-1 text-xs text-muted">+{others.length - MOST_SHOWN}</span>}
    </button>
  );
  return (
    <Popover label="Also here" trigger={trigger} className="w-60">
      <ul className="flex flex-col gap-2.5">
        {others.map((person) => (
          <li key={person.id} className="flex items-center gap-2">
            <Avatar person={person} />
            <span className="truncate">{person.name}</span>
          </li>
        ))}
      </ul>
    </Popover>
  );
}
