"use client";

import { Tooltip } from "radix-ui";
import type { ReactNode } from "react";
import { Toaster } from "sonner";

/** What tooltips and toasts need. Raise a toast with `toast` from sonner. */
export function UiProvider({ children }: { children: ReactNode }): ReactNode {
  return (
    <Tooltip.Provider delayDuration={400} disableHoverableContent>
      {children}
      <Toaster
        position="bottom-center"
        toastOptions={{
          unstyled: true,
          classNames: {
            toast:
              "pointer-events-auto flex w-full items-center gap-2.5 rounded-lg border bg-surface px-4 py-3 font-sans text-sm text-ink shadow-overlay",
            content: "min-w-0 grow wrap-anywhere",
            description: "text-[13px] text-muted!",
            actionButton: "shrink-0 rounded font-medium text-accent",
            icon: "relative flex size-5 shrink-0 items-center in-data-[type=error]:text-danger in-data-[type=success]:text-success",
          },
        }}
      />
    </Tooltip.Provider>
  );
}
