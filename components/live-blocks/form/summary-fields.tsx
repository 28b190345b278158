import type { ReactNode } from "react";
import type { Bucket } from "@/lib/data/query";
import { type DatasetField, isReadable } from "../../datasets/dataset";
import { Select } from "../../ui/input";
import { canMeasure, type Draft, FUNCTION_NAMES, type Group, isDated, type Measure } from "./draft";
import { RowList } from "./row-list";

const BUCKETS: Bucket[] = ["day", "week", "month", "quarter", "year"];
const FUNCTIONS = Object.keys(FUNCTION_NAMES) as Measure["fn"][];
const MAX_ITEMS = 8;

/** A field that the author lacks can be chosen too, since the block's readers may hold it. */
export function fieldLabel(field: DatasetField): string {
  return isReadable(field) ? field.name : `${field.name} (${field.locked ? "locked" : "withheld from you"})`;
}

function FieldOptions({ fields, chosen }: { fields: DatasetField[]; chosen: string | undefined }): ReactNode {
  return (
    <>
      {chosen !== undefined && !fields.some(({ name }) => name === chosen) && (
        <option value={chosen}>{chosen} (removed)</option>
      )}
      {fields.map((field) => (
        <option key={field.id} value={field.name}>
          {fieldLabel(field)}
        </option>
      ))}
    </>
  );
}

/** What a summary measures, and what it is grouped by. */
export function SummaryFields({
  fields,
  draft: { measures, groups },
  onChange,
}: {
  fields: DatasetField[];
  draft: Draft;
  onChange: (change: Partial<Draft>) => void;
}): ReactNode {
  const readableFirst = fields.toSorted((a, b) => Number(isReadable(b)) - Number(isReadable(a)));
  const typeOf = (name: string): DatasetField["type"] | undefined => fields.find((field) => field.name === name)?.type;
  const fitting = (fn: Measure["fn"], some = fields): DatasetField[] => some.filter(({ type }) => canMeasure(fn, type));
  const withFunction = (fn: Measure["fn"], field: string | undefined): Measure => {
    const stays = fitting(fn).some(({ name }) => name === field);
    return fn === "count" ? { fn } : { fn, field: stays ? field : fitting(fn, readableFirst)[0]?.name };
  };
  const groupBy = (field: string): Group => (isDated(typeOf(field)) ? { field, bucket: "month" } : { field });
  const unmeasured = fitting("sum", readableFirst).find(({ name }) => !measures.some(({ field }) => field === name));
  const ungrouped = readableFirst.find(({ name }) => !groups.some(({ field }) => field === name));
  const nextMeasure: Measure = unmeasured ? { fn: "sum", field: unmeasured.name } : { fn: "count" };
  return (
    <>
      <RowList
        legend="Measures"
        noun="measure"
        items={measures}
        next={measures.length < MAX_ITEMS ? nextMeasure : undefined}
        onChange={(changed) => onChange({ measures: changed })}
      >
        {({ fn, field }, change, name) => (
          <>
            <Select
              aria-label={`Function of ${name}`}
              className="w-28 shrink-0"
              value={fn}
              onChange={({ target }) =>
                change(withFunction(FUNCTIONS.find((each) => each === target.value) ?? fn, field))
              }
            >
              {FUNCTIONS.filter((each) => each === fn || fitting(each).length > 0).map((each) => (
                <option key={each} value={each}>
                  {FUNCTION_NAMES[each]}
                </option>
              ))}
            </Select>
            <Select
              aria-label={`Field of ${name}`}
              className="grow"
              value={field ?? ""}
              onChange={({ target }) => change(target.value ? { fn, field: target.value } : { fn })}
            >
              {fn === "count" && <option value="">rows</option>}
              <FieldOptions fields={fitting(fn)} chosen={field} />
            </Select>
          </>
        )}
      </RowList>
      <RowList
        legend="Group by"
        noun="group"
        items={groups}
        next={ungrouped && groups.length < MAX_ITEMS ? groupBy(ungrouped.name) : undefined}
        onChange={(changed) => onChange({ groups: changed })}
      >
        {({ field, bucket }, change, name) => (
          <>
            <Select
              aria-label={`Field of ${name}`}
              className="grow"
              value={field}
              onChange={({ target }) => change(groupBy(target.value))}
            >
              <FieldOptions fields={fields} chosen={field} />
            </Select>
            {isDated(typeOf(field)) && (
              <Select
                aria-label={`Period of ${name}`}
                className="w-32 shrink-0"
                value={bucket ?? ""}
                onChange={({ target }) => change({ field, bucket: BUCKETS.find((each) => each === target.value) })}
              >
                <option value="">as it is</option>
                {BUCKETS.map((each) => (
                  <option key={each} value={each}>
                    by {each}
                  </option>
                ))}
              </Select>
            )}
          </>
        )}
      </RowList>
    </>
  );
}
