import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { type Field, isOrdered } from "@/lib/data/values";
import { IconButton } from "../ui/icon-button";
import { Input, Select } from "../ui/input";
import { type ConditionDraft, emptyCondition } from "./slice-draft";
import { ValueList } from "./value-list";

const BOUNDS = [
  ["low", "From"],
  ["high", "To"],
] as const;

function ConditionForm({
  datasetId,
  field,
  condition,
  onChange,
  onRemove,
}: {
  datasetId: string;
  field: Field;
  condition: ConditionDraft;
  onChange: (change: Partial<ConditionDraft>) => void;
  onRemove: () => void;
}): ReactNode {
  return (
    <div className="flex flex-col gap-2 rounded-lg border p-3">
      <div className="flex items-center gap-2">
        <span className="truncate font-medium">{field.name}</span>
        {isOrdered(field.type) ? (
          <Select
            aria-label={`How to test ${field.name}`}
            className="shrink-0"
            value={condition.kind}
            onChange={(event) => onChange({ kind: event.target.value === "in" ? "in" : "range" })}
          >
            <option value="range">is in the range</option>
            <option value="in">is one of</option>
          </Select>
        ) : (
          <span className="shrink-0 text-muted">is one of</span>
        )}
        <IconButton
          icon={Trash2}
          size="sm"
          label={`Remove the condition on ${field.name}`}
          className="ml-auto"
          onClick={onRemove}
        />
      </div>
      {condition.kind === "in" ? (
        <ValueList datasetId={datasetId} field={field} condition={condition} onChange={onChange} />
      ) : (
        <>
          <div className="grid grid-cols-2 gap-3">
            {BOUNDS.map(([bound, label]) => (
              <label key={bound} className="flex flex-col gap-1 text-[13px] text-muted">
                {label}
                <Input
                  aria-label={`${field.name} ${label.toLowerCase()}`}
                  type={field.type === "date" ? "date" : "text"}
                  placeholder={field.type === "timestamp" ? "2025-03-31 09:30" : "No limit"}
                  autoComplete="off"
                  value={condition[bound]}
                  onChange={(event) => onChange({ [bound]: event.target.value })}
                />
              </label>
            ))}
          </div>
          <p className="text-[13px] text-muted">
            Both ends are included, and one may be left empty.{field.type === "timestamp" && " Times are in UTC."}
          </p>
        </>
      )}
    </div>
  );
}

/** A scope as a form, with one condition for each field. Only a direct grant may test a locked field (P4). */
export function ScopeEditor({
  dataset,
  conditions,
  onChange,
  mayTestLocked = false,
}: {
  dataset: { id: string; fields: readonly Field[] };
  conditions: ConditionDraft[];
  onChange: (conditions: ConditionDraft[]) => void;
  mayTestLocked?: boolean;
}): ReactNode {
  const untested = dataset.fields.filter(({ id }) => !conditions.some(({ field }) => field === id));
  const add = (id: string): void => {
    const field = untested.find((each) => each.id === id);
    if (field) onChange([...conditions, emptyCondition(id, isOrdered(field.type) ? "range" : "in")]);
  };
  return (
    <fieldset className="flex min-w-0 flex-col gap-2">
      <legend className="mb-1.5 text-[13px] font-medium">Rows</legend>
      {conditions.map((condition) => {
        const field = dataset.fields.find(({ id }) => id === condition.field);
        return (
          field && (
            <ConditionForm
              key={field.id}
              datasetId={dataset.id}
              field={field}
              condition={condition}
              onChange={(change) =>
                onChange(conditions.map((each) => (each === condition ? { ...each, ...change } : each)))
              }
              onRemove={() => onChange(conditions.filter((each) => each !== condition))}
            />
          )
        );
      })}
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <p className="text-muted">
          {conditions.length === 0 ? "All rows." : "Only the rows that meet every condition."}
        </p>
        <Select aria-label="Add a condition" className="w-48" value="" onChange={(event) => add(event.target.value)}>
          <option value="">Add a condition…</option>
          {untested.map(({ id, name, locked }) => (
            <option key={id} value={id} disabled={locked && !mayTestLocked}>
              {locked ? `${name} (locked)` : name}
            </option>
          ))}
        </Select>
      </div>
    </fieldset>
  );
}
