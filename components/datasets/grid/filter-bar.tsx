import { ListFilter, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Column, FieldType } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { Button } from "../../ui/button";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { IconButton } from "../../ui/icon-button";
import { Input, Select } from "../../ui/input";
import { Popover } from "../../ui/popover";
import { readFilter, type RowFilter, type Test, testsFor } from "./row-filter";

const MAX_FILTERS = 20;
const inputTypes: Partial<Record<FieldType, string>> = { date: "date", timestamp: "datetime-local" };

function ValueField({ label, name, type }: { label: string; name: string; type: FieldType }): ReactNode {
  return (
    <Field label={type === "timestamp" ? `${label} (UTC)` : label}>
      {type === "boolean" ? (
        <Select name={name}>
          <option>true</option>
          <option>false</option>
        </Select>
      ) : (
        <Input name={name} type={inputTypes[type]} step={1} maxLength={10_000} autoComplete="off" />
      )}
    </Field>
  );
}

function FilterForm({ fields, onAdd }: { fields: readonly Column[]; onAdd: (filter: RowFilter) => void }): ReactNode {
  const [chosen, setChosen] = useState<{ name?: string; test?: string }>({});
  const [error, setError] = useState<CarrelError>();
  const field = fields.find(({ name }) => name === chosen.name) ?? fields[0];
  if (!field) return null;
  const tests = testsFor(field.type);
  const test: Test = tests.find((each) => each === chosen.test) ?? tests[0];
  const submit = (text: (name: string) => string): void => {
    try {
      onAdd(readFilter(field, test, { value: text("value"), low: text("low"), high: text("high") }));
    } catch (problem) {
      if (!(problem instanceof CarrelError)) throw problem;
      setError(problem);
    }
  };
  return (
    <Form className="gap-3!" onSubmit={submit} onChange={() => setError(undefined)}>
      <Field label="Field">
        <Select value={field.name} onChange={(event) => setChosen({ ...chosen, name: event.target.value })}>
          {fields.map(({ name }) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <Field label="Condition">
        <Select value={test} onChange={(event) => setChosen({ ...chosen, test: event.target.value })}>
          {tests.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </Select>
      </Field>
      <div key={field.type} className="flex flex-col gap-3 empty:hidden">
        {test === "is in the range" ? (
          <>
            <ValueField label="At least" name="low" type={field.type} />
            <ValueField label="At most" name="high" type={field.type} />
          </>
        ) : (
          test !== "is empty" &&
          test !== "is not empty" && (
            <ValueField
              label={test === "is one of" ? "Values, with commas between" : "Value"}
              name="value"
              type={field.type}
            />
          )
        )}
      </div>
      <FormError error={error} />
      <Button type="submit" variant="primary">
        Add filter
      </Button>
    </Form>
  );
}

/** Filters that all hold. */
export function FilterBar({
  fields,
  filters,
  onChange,
}: {
  fields: readonly Column[];
  filters: RowFilter[];
  onChange: (filters: RowFilter[]) => void;
}): ReactNode {
  const [open, setOpen] = useState(false);
  const without = ({ words }: RowFilter): RowFilter[] => filters.filter((each) => each.words !== words);
  return (
    <div className="flex min-w-0 grow flex-wrap items-center gap-2">
      <Popover
        label="Add a filter"
        align="start"
        open={open}
        onOpenChange={setOpen}
        trigger={
          <Button size="sm" icon={ListFilter} disabled={filters.length >= MAX_FILTERS}>
            Filter
          </Button>
        }
      >
        <FilterForm
          fields={fields}
          onAdd={(filter) => {
            onChange([...without(filter), filter]);
            setOpen(false);
          }}
        />
      </Popover>
      {filters.map((filter) => (
        <span
          key={filter.words}
          className="flex h-7 max-w-full items-center gap-0.5 rounded-md bg-accent-soft pr-0.5 pl-2.5 text-[13px] text-accent"
        >
          <span className="truncate" title={filter.words}>
            {filter.words}
          </span>
          <IconButton icon={X} size="sm" label={`Remove: ${filter.words}`} onClick={() => onChange(without(filter))} />
        </span>
      ))}
    </div>
  );
}
