"use client";

import { clsx } from "clsx";
import type { Popover as RadixPopover } from "radix-ui";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { useTrigger } from "./overlays";

interface Props extends ComponentProps<typeof RadixPopover.Content> {
  trigger: ReactElement;
  /** Its accessible name. */
  label: string;
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
}

export function Popover({ trigger, label, open, onOpenChange, align = "end", className, ...props }: Props): ReactNode {
  const state = useTrigger(trigger, "dialog", () => onOpenChange?.(true));
  if (!state.overlays) return state.standIn;
  const Radix = state.overlays.Popover;
  return (
    <Radix.Root defaultOpen={state.defaultOpen} open={open} onOpenChange={onOpenChange}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          aria-label={label}
          align={align}
          sideOffset={6}
          collisionPadding={8}
          className={clsx(
            "floating max-h-(--radix-popover-content-available-height) max-w-[calc(100vw-1rem)] overflow-y-auto p-4",
            className ?? "w-80",
          )}
          {...props}
        />
      </Radix.Portal>
    </Radix.Root>
  );
}
