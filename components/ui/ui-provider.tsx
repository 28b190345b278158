"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { loadOverlays, useOverlays } from "./overlays";
import { startToasts } from "./toast";

function Toasts(): ReactNode {
  const overlays = useOverlays(!/^\/w\/[^/]+\/rooms\/./.test(usePathname()));
  useEffect(() => {
    if (overlays) return startToasts(overlays.toast);
    const ended = new AbortController();
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, loadOverlays, { signal: ended.signal });
    return () => ended.abort();
  }, [overlays]);
  if (!overlays) return null;
  return (
    <overlays.Toaster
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
  );
}

/** What toasts need. Raise a toast with `toast` from ./toast. */
export function UiProvider({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      {children}
      <Toasts />
    </>
  );
}
