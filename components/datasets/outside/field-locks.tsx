import type { ReactNode } from "react";
import type { Field } from "@/lib/data/values";
import { Badge } from "../../ui/badge";
import { Checkbox } from "../../ui/checkbox";
import { List, ListRow } from "../../ui/list";
import { typeNames } from "../dataset";

/** New fields, each with its lock. `chosen` holds ids, and a field that is `locked` already stays so. */
export function FieldLocks({
  fields,
  chosen,
  onChange,
}: {
  fields: (Field & { outsideType?: string; suggestLock?: boolean })[];
  chosen: string[];
  onChange: (chosen: string[]) => void;
}): ReactNode {
  return (
    <List>
      {fields.map(({ id, name, type, locked, outsideType, suggestLock }) => (
        <ListRow
          key={id}
          title={name}
          detail={outsideType ? `${typeNames[type]}, from ${outsideType}` : typeNames[type]}
        >
          {suggestLock && <Badge tone="warning">Suggested</Badge>}
          <Checkbox
            className="shrink-0"
            label="Lock"
            aria-label={`Lock ${name}`}
            checked={locked || chosen.includes(id)}
            disabled={locked}
            onCheckedChange={(on) => onChange(on ? [...chosen, id] : chosen.filter((each) => each !== id))}
          />
        </ListRow>
      ))}
    </List>
  );
}
