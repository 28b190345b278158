import { type ReactNode, useState } from "react";
import { DAY_MS, dayOf, type Period, splits } from "@/lib/usage/period";
import { Field } from "../../ui/field";
import { Input, Select } from "../../ui/input";

type Days = Pick<Period, "from" | "to">;

function monthUpTo(time: number): Days {
  return { from: `${dayOf(time).slice(0, 7)}-01`, to: dayOf(time) };
}

export function monthSoFar(): Days {
  return monthUpTo(Date.now());
}

function presets(): [name: string, days: Days][] {
  const now = Date.now();
  return [
    ["This month", monthUpTo(now)],
    ["Last month", monthUpTo(Date.parse(monthUpTo(now).from) - DAY_MS)],
    ...[7, 30, 90].map((days): [string, Days] => [
      `Last ${days} days`,
      { from: dayOf(now - (days - 1) * DAY_MS), to: dayOf(now) },
    ]),
  ];
}

export function PeriodFields({ period, onChange }: { period: Period; onChange: (next: Period) => void }): ReactNode {
  const [choices] = useState(presets);
  const chosen = choices.find(([, { from, to }]) => from === period.from && to === period.to)?.[0] ?? "";
  const dayField = (key: keyof Days, label: string): ReactNode => (
    <Field label={label}>
      <Input type="date" value={period[key]} onChange={({ target }) => onChange({ ...period, [key]: target.value })} />
    </Field>
  );
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      <Field label="Period">
        <Select
          value={chosen}
          onChange={({ target }) => onChange({ ...period, ...choices.find(([name]) => name === target.value)?.[1] })}
        >
          {choices.map(([name]) => (
            <option key={name}>{name}</option>
          ))}
          <option value="" disabled>
            Chosen days
          </option>
        </Select>
      </Field>
      <Field label="Split by">
        <Select
          value={period.by}
          onChange={({ target }) => onChange({ ...period, by: splits.find((by) => by === target.value) ?? "day" })}
        >
          {splits.map((by) => (
            <option key={by} value={by}>
              {by === "day" ? "Day only" : `Day and ${by}`}
            </option>
          ))}
        </Select>
      </Field>
      {dayField("from", "From")}
      {dayField("to", "To")}
    </div>
  );
}
