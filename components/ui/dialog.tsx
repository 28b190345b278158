"use client";

import { clsx } from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button } from "./button";
import { useReturnFocus } from "./use-return-focus";

const widths = { sm: "max-w-sm", md: "max-w-md", lg: "max-w-2xl", xl: "max-w-5xl" };

export interface DialogProps {
  title: ReactNode;
  description?: ReactNode;
  /** Either give a button that opens it, or control it with `open`. */
  trigger?: ReactElement;
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  size?: keyof typeof widths;
  /** Mounted only while it is open, so a form inside starts afresh each time. */
  children?: ReactNode;
}

export function Dialog({ title, description, trigger, size = "md", children, ...state }: DialogProps): ReactNode {
  const returnFocus = useReturnFocus();
  return (
    <Radix.Root {...state}>
      {trigger && <Radix.Trigger asChild>{trigger}</Radix.Trigger>}
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-50 animate-fade overflow-y-auto bg-scrim p-3 sm:px-6 sm:py-[10vh]">
          <Radix.Content
            className={clsx("floating relative mx-auto w-full rounded-xl p-5 sm:p-6", widths[size])}
            {...(description ? {} : { "aria-describedby": undefined })}
            {...(trigger ? {} : returnFocus)}
          >
            <Radix.Title className="pr-8 text-base font-semibold wrap-anywhere">{title}</Radix.Title>
            {description && (
              <Radix.Description className="mt-1 text-muted wrap-anywhere">{description}</Radix.Description>
            )}
            <div className="mt-5 flex flex-col gap-4">{children}</div>
            <Radix.Close
              aria-label="Close"
              className="absolute top-4 right-4 flex size-8 items-center justify-center rounded-md text-muted hover:bg-hover hover:text-ink"
            >
              <X />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** The row of buttons at a dialog's foot. It begins with one that closes the dialog. */
export function DialogActions({
  closeLabel = "Cancel",
  children,
}: {
  closeLabel?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="mt-1 flex flex-wrap justify-end gap-2">
      <Radix.Close asChild>
        <Button>{closeLabel}</Button>
      </Radix.Close>
      {children}
    </div>
  );
}
