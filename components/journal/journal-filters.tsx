import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { JournalFilter } from "@/lib/journal/filter";
import { useTRPC } from "../api/trpc";
import { Field } from "../ui/field";
import { Input, Select } from "../ui/input";

interface ControlProps {
  label: string;
  value: string | undefined;
  onChange: (value: string) => void;
}

function Choice({
  label,
  value = "",
  onChange,
  any,
  options,
}: ControlProps & { any: string; options: [value: string, label: string][] }): ReactNode {
  return (
    <Field label={label}>
      <Select value={value} onChange={(event) => onChange(event.target.value)}>
        <option value="">{any}</option>
        {value && !options.some(([each]) => each === value) && <option value={value}>{value}</option>}
        {options.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </Select>
    </Field>
  );
}

function localTime(iso: string): string {
  const date = new Date(iso);
  if (Number.isNaN(date.getTime())) return "";
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** Shows the reader's own time zone. The address holds UTC, so a shared link means the same moment. */
function Moment({ label, value = "", onChange }: ControlProps): ReactNode {
  // The address follows a moment later, and putting its old value back would undo the typing.
  const [typed, setTyped] = useState<string>();
  return (
    <Field label={label} className="max-sm:col-span-2">
      <Input
        type="datetime-local"
        max="9999-12-30T23:59"
        value={typed ?? localTime(value)}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          onChange(target.value && new Date(target.value).toISOString());
        }}
      />
    </Field>
  );
}

/** Each kind, followed by its types. */
function eventOptions(types: string[]): [string, string][] {
  const kindOf = (type: string): string => type.slice(0, type.indexOf("."));
  return [...new Set(types.map(kindOf))].flatMap((kind): [string, string][] => [
    [kind, `All ${kind.replace(/[_-]/g, " ")} events`],
    ...types.filter((type) => kindOf(type) === kind).map((type): [string, string] => [type, `\u2003${type}`]),
  ]);
}

export function JournalFilters({
  filter,
  onChange,
}: {
  filter: JournalFilter;
  onChange: (next: JournalFilter) => void;
}): ReactNode {
  const { data, refetch } = useQuery(useTRPC().journal.choices.queryOptions());
  const { types = [], tools = [], people = [], datasets = [] } = data ?? {};
  const bind = (name: keyof JournalFilter): Omit<ControlProps, "label"> => ({
    value: filter[name],
    onChange: (value) => onChange({ ...filter, [name]: value }),
  });
  return (
    <div
      role="search"
      aria-label="Filter the journal"
      className="grid grid-cols-2 gap-3 lg:grid-cols-3 2xl:grid-cols-[repeat(4,minmax(0,1fr))_auto_auto]"
      // New entries bring new choices.
      onFocus={() => void refetch({ cancelRefetch: false })}
    >
      <Choice label="Event" any="Any event" options={eventOptions(types)} {...bind("type")} />
      <Choice
        label="Person"
        any="Anyone"
        options={people.map(({ id, name, email, gone }) => [id, `${name} (${gone ? "removed" : email})`])}
        {...bind("person")}
      />
      <Choice
        label="Dataset"
        any="Any dataset"
        options={datasets.map(({ id, name, gone }) => [id, gone ? `${name} (deleted)` : name])}
        {...bind("dataset")}
      />
      <Choice label="Tool" any="Any tool" options={tools.map((tool) => [tool, tool])} {...bind("tool")} />
      <Moment label="From" {...bind("since")} />
      <Moment label="Until" {...bind("until")} />
    </div>
  );
}
