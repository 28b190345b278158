"use client";

import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { useFieldControl } from "./field";

// Phones zoom in on a control whose text is under 16 px.
const control = clsx(
  "w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 text-base text-ink shadow-control sm:text-sm",
  "placeholder:text-muted focus-visible:-outline-offset-1 disabled:bg-subtle disabled:text-muted aria-invalid:border-danger",
);

export function Input({ className, ...props }: ComponentProps<"input">): ReactNode {
  return <input {...useFieldControl()} className={clsx(control, "h-9", className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return <textarea rows={3} {...useFieldControl()} className={clsx(control, "py-2", className)} {...props} />;
}

/** The browser's own select, with `<option>` children. `className` sizes it. */
export function Select({ className, ...props }: ComponentProps<"select">): ReactNode {
  return (
    <span className={clsx("relative block min-w-0", className)}>
      <select {...useFieldControl()} className={clsx(control, "h-9 appearance-none truncate pr-8")} {...props} />
      <ChevronDown className="pointer-events-none absolute top-2.5 right-2.5 text-muted" />
    </span>
  );
}
