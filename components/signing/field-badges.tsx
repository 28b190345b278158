import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { Field } from "@/lib/data/values";
import { Badge } from "../ui/badge";

/** Those of a dataset's `fields` whose ids are given, with each locked one marked. */
export function FieldBadges({ ids, fields }: { ids: readonly string[]; fields: readonly Field[] }): ReactNode {
  if (ids.length === 0) return "None: only a count of the rows";
  return (
    <span className="flex flex-wrap gap-1">
      {fields
        .filter(({ id }) => ids.includes(id))
        .map(({ id, name, locked }) => (
          <Badge key={id} title={name} {...(locked ? { tone: "warning", icon: Lock } : { className: "text-ink!" })}>
            {locked ? `${name} (locked)` : name}
          </Badge>
        ))}
    </span>
  );
}
