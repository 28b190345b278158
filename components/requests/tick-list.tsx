import { type ReactNode, useId, useState } from "react";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/checkbox";
import { Input } from "../ui/input";

const SEARCH_FROM = 13;

export interface Tick {
  id: string;
  name: string;
  /** Shown after the name. */
  note?: ReactNode;
  /** Held on or off, whatever is chosen. */
  fixed?: boolean;
  /** Left out of "all": it must be ticked by itself. */
  onlySingly?: boolean;
}

/** Chooses several of a list, which can be searched once it is long. */
export function TickList({
  label,
  allLabel,
  items,
  chosen,
  onChange,
}: {
  label: string;
  allLabel: string;
  items: Tick[];
  chosen: string[];
  onChange: (ids: string[]) => void;
}): ReactNode {
  const labelId = useId();
  const [sought, setSought] = useState("");
  const shown = items.filter(({ name }) => name.toLowerCase().includes(sought.trim().toLowerCase()));
  const all = shown.filter(({ fixed, onlySingly }) => fixed === undefined && !onlySingly).map(({ id }) => id);
  const allChosen = all.every((id) => chosen.includes(id));
  return (
    <div role="group" aria-labelledby={labelId} className="flex min-w-0 flex-col gap-1.5">
      <div className="flex items-center justify-between">
        <span id={labelId} className="text-[13px] font-medium">
          {label}
        </span>
        {all.length > 1 && (
          <Button
            variant="ghost"
            size="sm"
            className="-my-1"
            onClick={() => onChange(allChosen ? [] : [...new Set([...chosen, ...all])])}
          >
            {allChosen ? "Clear" : sought ? "Select these" : allLabel}
          </Button>
        )}
      </div>
      {items.length >= SEARCH_FROM && (
        <Input
          type="search"
          aria-label={`Search ${label.toLowerCase()}`}
          placeholder="Search"
          value={sought}
          onChange={(event) => setSought(event.target.value)}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
      )}
      <div className="grid max-h-56 gap-x-4 gap-y-2 overflow-y-auto rounded-lg border p-3 sm:grid-cols-2">
        {shown.map(({ id, name, note, fixed }) => (
          <Checkbox
            key={id}
            label={
              <>
                {name} {note && <span className="text-[13px] text-muted">{note}</span>}
              </>
            }
            checked={fixed ?? chosen.includes(id)}
            disabled={fixed !== undefined}
            onCheckedChange={(on) => onChange(on ? [...chosen, id] : chosen.filter((each) => each !== id))}
          />
        ))}
        {shown.length === 0 && <p className="text-muted">None to choose from.</p>}
      </div>
    </div>
  );
}
