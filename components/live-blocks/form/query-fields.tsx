import { Rows3, Sigma } from "lucide-react";
import type { ReactNode } from "react";
import { findByName } from "@/lib/data/field-names";
import { type Dataset, type DatasetField, isReadable } from "../../datasets/dataset";
import { FilterBar } from "../../datasets/grid/filter-bar";
import { Checkbox } from "../../ui/checkbox";
import { Field } from "../../ui/field";
import { Input, Select } from "../../ui/input";
import { Choice } from "./choice";
import { type Draft, newDraft, sortable } from "./draft";
import { RowList, Section } from "./row-list";
import { fieldLabel, SummaryFields } from "./summary-fields";

const FIRST_FIELDS = 6;
const kinds = [
  { value: "summary" as const, label: "A summary", icon: Sigma },
  { value: "rows" as const, label: "Rows", icon: Rows3 },
];

export function startDraft({ name, fields }: Dataset): Draft {
  return newDraft(
    name,
    fields
      .filter(isReadable)
      .slice(0, FIRST_FIELDS)
      .map((field) => field.name),
  );
}

/** Columns come in the order in which they were ticked, which decides a chart's axes. */
function FieldTicks({
  fields,
  ticked,
  onChange,
}: {
  fields: DatasetField[];
  ticked: string[];
  onChange: (ticked: string[]) => void;
}): ReactNode {
  const removed = ticked
    .filter((name) => !findByName(fields, name))
    .map((name) => ({ name, label: `${name} (removed)` }));
  return (
    <Section legend="Fields">
      <div className="flex max-h-48 flex-col gap-1.5 overflow-y-auto rounded-md border p-2.5">
        {[...removed, ...fields.map((field) => ({ name: field.name, label: fieldLabel(field) }))].map(
          ({ name, label }) => (
            <Checkbox
              key={name}
              label={label}
              checked={ticked.includes(name)}
              onCheckedChange={(on) => onChange(on ? [...ticked, name] : ticked.filter((other) => other !== name))}
            />
          ),
        )}
      </div>
    </Section>
  );
}

/** No value is offered from a dataset's cells: a chosen one would go into the query, which the whole room reads (P6). */
export function QueryFields({
  datasets,
  draft,
  onChange,
}: {
  datasets: Dataset[];
  draft: Draft;
  onChange: (draft: Draft) => void;
}): ReactNode {
  const dataset = findByName(datasets, draft.from);
  const fields = dataset?.fields ?? [];
  const change = (changed: Partial<Draft>): void => onChange({ ...draft, ...changed });
  const columns = sortable(draft, fields);
  const sorts = draft.sorts.filter(({ field }) => columns.includes(field));
  const unsorted = columns.findLast((name) => !sorts.some(({ field }) => field === name));
  return (
    <>
      <Field label="Dataset">
        <Select
          value={dataset?.id ?? ""}
          onChange={({ target }) =>
            datasets
              .filter(({ id }) => id === target.value)
              .map(startDraft)
              .forEach(onChange)
          }
        >
          {!dataset && <option value="">{draft.from} (deleted)</option>}
          {datasets.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <Choice legend="Show" options={kinds} value={draft.kind} onChange={(kind) => change({ kind })} />
      {draft.kind === "summary" ? (
        <SummaryFields fields={fields} draft={draft} onChange={change} />
      ) : (
        <FieldTicks fields={fields} ticked={draft.fields} onChange={(ticked) => change({ fields: ticked })} />
      )}
      <Section legend="Filters">
        <FilterBar
          fields={fields}
          filters={draft.filters.map((filter) => ({ ...filter, where: [] }))}
          onChange={(filters) =>
            change({ filters: filters.map((each) => draft.filters.find(({ words }) => words === each.words) ?? each) })
          }
        />
      </Section>
      <RowList
        legend="Sort by"
        noun="sort"
        items={sorts}
        next={unsorted === undefined || sorts.length >= 5 ? undefined : { field: unsorted, desc: true }}
        onChange={(changed) => change({ sorts: changed })}
      >
        {({ field, desc = false }, changeSort, name) => (
          <>
            <Select
              aria-label={`Column of ${name}`}
              className="grow"
              value={field}
              onChange={({ target }) => changeSort({ field: target.value, desc })}
            >
              {columns.map((column) => (
                <option key={column} value={column}>
                  {column}
                </option>
              ))}
            </Select>
            <Select
              aria-label={`Direction of ${name}`}
              className="w-36 shrink-0"
              value={desc ? "desc" : "asc"}
              onChange={({ target }) => changeSort({ field, desc: target.value === "desc" })}
            >
              <option value="asc">lowest first</option>
              <option value="desc">highest first</option>
            </Select>
          </>
        )}
      </RowList>
      <Field label="Limit">
        <Input
          inputMode="numeric"
          placeholder="Up to 1,000 rows"
          value={draft.limit}
          onChange={({ target }) => change({ limit: target.value })}
        />
      </Field>
    </>
  );
}
