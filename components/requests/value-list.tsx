import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { canonicalValue, type Field } from "@/lib/data/values";
import { Input } from "../ui/input";
import { type ConditionDraft, listedValues } from "./slice-draft";
import { useKnownValues } from "./use-known-values";

const MOST_SUGGESTED = 8;
const chip = "inline-flex h-6 max-w-full items-center gap-1 rounded-md px-1.5 text-[13px]";

/** The values of an "is one of" condition: typed, or picked from those that this person can read. */
export function ValueList({
  datasetId,
  field,
  condition,
  onChange,
}: {
  datasetId: string;
  field: Field;
  condition: ConditionDraft;
  onChange: (change: Partial<ConditionDraft>) => void;
}): ReactNode {
  const { values, typed } = condition;
  const known = useKnownValues(datasetId, field, typed);
  const sought = typed.trim().toLowerCase();
  const suggested = known.values.filter((each) => !values.includes(each) && each.toLowerCase().includes(sought));
  const absent = listedValues(condition).filter(
    (each) => known.complete && !known.values.includes(canonicalValue(each, field.type) ?? each),
  );
  return (
    <div className="flex flex-col gap-2">
      <Input
        aria-label={`Values of ${field.name}`}
        placeholder="Type a value, then Enter"
        autoComplete="off"
        value={typed}
        onChange={(event) => onChange({ typed: event.target.value })}
        onKeyDown={(event) => {
          if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
          event.preventDefault();
          onChange({ values: listedValues(condition), typed: "" });
        }}
      />
      <div className="flex flex-wrap items-center gap-1 empty:hidden">
        {values.map((value) => (
          <button
            key={value}
            type="button"
            aria-label={`Remove ${value}`}
            className={`${chip} bg-accent-soft font-medium text-accent`}
            onClick={() => onChange({ values: values.filter((each) => each !== value) })}
          >
            <span className="truncate">{value}</span>
            <X className="size-3" />
          </button>
        ))}
        {suggested.slice(0, MOST_SUGGESTED).map((value) => (
          <button
            key={value}
            type="button"
            aria-label={`Add ${value}`}
            className={`${chip} border border-dashed border-line-strong text-muted hover:bg-hover hover:text-ink`}
            onClick={() => onChange({ values: [...values, value], typed: "" })}
          >
            <Plus className="size-3" />
            <span className="truncate">{value}</span>
          </button>
        ))}
        {suggested.length > MOST_SUGGESTED && <span className="px-1 text-[13px] text-muted">Type to find others</span>}
      </div>
      {absent.length > 0 && (
        <p className="text-[13px] text-warning wrap-anywhere">
          No row has exactly {absent.map((each) => `“${each}”`).join(" or ")}.
        </p>
      )}
    </div>
  );
}
