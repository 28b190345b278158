import { clsx } from "clsx";
import { type ComponentProps, type ReactNode, useId } from "react";

interface Props extends Omit<ComponentProps<"input">, "type" | "children"> {
  /** Without it, give an `aria-label`. */
  label?: ReactNode;
  hint?: ReactNode;
  onCheckedChange?: (checked: boolean) => void;
}

export function Checkbox({ label, hint, className, onChange, onCheckedChange, ...props }: Props): ReactNode {
  const hintId = useId();
  return (
    <div className={className}>
      <label className={clsx("flex items-start gap-2.5", props.disabled ? "text-muted" : "cursor-pointer")}>
        <input
          type="checkbox"
          className="mt-0.5 size-4 shrink-0 cursor-[inherit] accent-accent-solid"
          aria-describedby={hint ? hintId : undefined}
          onChange={(event) => {
            onChange?.(event);
            onCheckedChange?.(event.target.checked);
          }}
          {...props}
        />
        {label && <span className="min-w-0 wrap-anywhere">{label}</span>}
      </label>
      {hint && (
        <p id={hintId} className="mt-0.5 pl-6.5 text-[13px] text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}
