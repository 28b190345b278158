"use client";

import { clsx } from "clsx";
import { Check, type LucideIcon } from "lucide-react";
import type { DropdownMenu } from "radix-ui";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { useOverlays, useTrigger } from "./overlays";

const item =
  "flex min-h-8 cursor-pointer items-center gap-2.5 rounded-md px-2 py-1.5 outline-none select-none data-disabled:cursor-default data-disabled:opacity-50 data-highlighted:bg-selected";

export function Menu({
  trigger,
  align = "end",
  className,
  ...props
}: ComponentProps<typeof DropdownMenu.Content> & { trigger: ReactElement }): ReactNode {
  const state = useTrigger(trigger, "menu");
  if (!state.overlays) return state.standIn;
  const {
    overlays: { DropdownMenu: Radix },
    defaultOpen,
    ref,
  } = state;
  return (
    <Radix.Root modal={false} defaultOpen={defaultOpen}>
      <Radix.Trigger asChild ref={ref}>
        {trigger}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className={clsx(
            "floating max-h-(--radix-dropdown-menu-content-available-height) max-w-[calc(100vw-1rem)] min-w-48 overflow-y-auto p-1",
            className,
          )}
          {...props}
        />
      </Radix.Portal>
    </Radix.Root>
  );
}

export function MenuItem({
  icon: Icon,
  danger = false,
  children,
  ...props
}: ComponentProps<typeof DropdownMenu.Item> & { icon?: LucideIcon; danger?: boolean }): ReactNode {
  const Radix = useOverlays()?.DropdownMenu;
  return (
    Radix && (
      <Radix.Item className={clsx(item, danger && "text-danger")} {...props}>
        {Icon && <Icon className={clsx(!danger && "text-muted")} />}
        {children}
      </Radix.Item>
    )
  );
}

/** One of several options, with a tick beside the current one. */
export function MenuChoice({
  icon: Icon,
  checked,
  children,
  ...props
}: ComponentProps<typeof DropdownMenu.Item> & { icon?: LucideIcon; checked: boolean }): ReactNode {
  const Radix = useOverlays()?.DropdownMenu;
  return (
    Radix && (
      <Radix.Item role="menuitemradio" aria-checked={checked} className={item} {...props}>
        {Icon && <Icon className="text-muted" />}
        {children}
        <Check className={clsx("ml-auto text-accent", !checked && "invisible")} />
      </Radix.Item>
    )
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  const Radix = useOverlays()?.DropdownMenu;
  return Radix && <Radix.Label className="truncate px-2 py-1.5 text-xs font-medium text-muted">{children}</Radix.Label>;
}

export function MenuSeparator(): ReactNode {
  const Radix = useOverlays()?.DropdownMenu;
  return Radix && <Radix.Separator className="-mx-1 my-1 h-px bg-line" />;
}
