"use client";

import dynamic from "next/dynamic";
import type { FocusEvent, ReactNode } from "react";
import { useOverlays } from "../ui/overlays";
import { useReturnFocus } from "../ui/use-return-focus";
import type { Commands } from "./use-commands";

const Palette = dynamic(async () => (await import("./palette")).Palette, {
  ssr: false,
  loading: () => <div className="h-12" />,
});

/** A page that is still arriving behind the palette can drop the focus, and the dialog's trap lets that pass. */
function keepFocus({ target }: FocusEvent<HTMLElement>): void {
  setTimeout(() => {
    if (target.isConnected && document.activeElement === document.body) target.focus();
  });
}

/** Takes the keyboard at once, so that what is typed while the palette loads does not land in a document. */
export function PaletteDialog({ commands, onClose }: { commands: Commands; onClose: () => void }): ReactNode {
  const returnFocus = useReturnFocus();
  const Dialog = useOverlays()?.Dialog;
  if (!Dialog) return null;
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-50 animate-fade bg-scrim p-3 sm:pt-[14vh]">
          <Dialog.Content
            aria-describedby={undefined}
            className="floating mx-auto max-w-xl rounded-xl"
            onBlur={keepFocus}
            {...returnFocus}
          >
            <Dialog.Title className="sr-only">Search</Dialog.Title>
            <Palette commands={commands} onClose={onClose} />
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
