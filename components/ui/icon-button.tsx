import { clsx } from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Tooltip } from "./tooltip";

interface Props extends Omit<ComponentProps<"button">, "children"> {
  icon: LucideIcon;
  /** Its accessible name, and its tooltip. */
  label: string;
  size?: "sm" | "md";
}

export function IconButton({ icon: Icon, label, size = "md", className, ...props }: Props): ReactNode {
  return (
    <Tooltip content={label}>
      <button
        type="button"
        aria-label={label}
        className={clsx(
          "inline-flex shrink-0 items-center justify-center rounded-md text-muted hover:bg-hover hover:text-ink",
          "disabled:pointer-events-none disabled:opacity-50 aria-pressed:bg-selected aria-pressed:text-ink",
          size === "sm" ? "size-6" : "size-8",
          className,
        )}
        {...props}
      >
        <Icon />
      </button>
    </Tooltip>
  );
}
