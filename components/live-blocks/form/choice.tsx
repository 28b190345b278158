import type { LucideIcon } from "lucide-react";
import { type ReactNode, useId } from "react";
import { Section } from "./row-list";

/** One of a few, as a row of radio buttons that look like buttons. */
export function Choice<Value extends string>({
  legend,
  options,
  value,
  onChange,
}: {
  legend: string;
  options: { value: Value; label: string; icon: LucideIcon }[];
  value: Value;
  onChange: (value: Value) => void;
}): ReactNode {
  const name = useId();
  return (
    <Section legend={legend}>
      <div className="flex flex-wrap gap-1.5">
        {options.map(({ value: own, label, icon: Icon }) => (
          <label
            key={own}
            className="relative flex h-8 grow basis-24 items-center justify-center gap-1.5 rounded-md border border-line-strong px-2 text-[13px] font-medium text-muted outline-accent hover:bg-hover has-checked:border-accent has-checked:bg-accent-soft has-checked:text-accent has-focus-visible:outline-2"
          >
            <input
              type="radio"
              name={name}
              className="absolute inset-0 size-full cursor-pointer appearance-none outline-none"
              checked={own === value}
              onChange={() => onChange(own)}
            />
            <Icon />
            {label}
          </label>
        ))}
      </div>
    </Section>
  );
}
