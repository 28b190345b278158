import type { ReactNode } from "react";
import { DEFAULT_LIMITS, HIGHEST_LIMITS, type Limits } from "@/lib/agents";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

const FIELDS: [keyof Limits, string, string][] = [
  ["maxSteps", "Step cap", "Calls to its model."],
  ["maxToolCalls", "Tool call cap", "Denied ones count."],
  ["maxTokens", "Token cap", "Read and written."],
  ["maxSeconds", "Time cap, in seconds", "Waits do not count."],
];

export function enteredLimits(text: (name: string) => string): Partial<Limits> {
  return Object.fromEntries(FIELDS.map(([name]) => [name, Number(text(name))]));
}

export function LimitFields({ saved = DEFAULT_LIMITS }: { saved?: Limits }): ReactNode {
  return (
    <fieldset className="grid grid-cols-2 gap-3">
      <legend className="mb-1.5 text-[13px] font-medium">A run stops at the first of these</legend>
      {FIELDS.map(([name, label, hint]) => (
        <Field key={name} label={label} hint={hint}>
          <Input name={name} type="number" required min={1} max={HIGHEST_LIMITS[name]} defaultValue={saved[name]} />
        </Field>
      ))}
    </fieldset>
  );
}
