"use client";

import { clsx } from "clsx";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { type ReactNode, useState } from "react";
import { IconButton } from "../ui/icon-button";
import { useSetting, writeSetting } from "../ui/stored-setting";
import { useOverlays } from "../ui/overlays";
import { useReturnFocus } from "../ui/use-return-focus";
import { BudgetBar } from "./budget-bar";
import { InboxCount } from "./inbox-count";
import { LiveChanges } from "./live-changes";
import { PaletteDialog } from "./palette-dialog";
import { SampleBar } from "./sample-bar";
import { ShortcutsDialog, useShortcuts } from "./shortcuts";
import { Sidebar } from "./sidebar";
import { type Commands, useCommands } from "./use-commands";
import { useUnsentEdits } from "./use-unsent-edits";
import { useWorkspace } from "../workspace/workspace-context";

const SIDEBAR_SETTING = "carrel.sidebar";
/** Tailwind's `md`. */
const WIDE = "(min-width: 48rem)";

/** What remains of the sidebar: a bar along the top of a narrow screen, a rail beside a wide one. */
function Rail({
  commands: { actions, search, pages },
  className,
}: {
  commands: Commands;
  className: string;
}): ReactNode {
  const { workspace } = useWorkspace();
  return (
    <nav
      aria-label="Workspace"
      className={clsx(
        "flex shrink-0 items-center gap-1 border-b bg-sidebar p-2 md:flex-col md:border-r md:border-b-0",
        className,
      )}
    >
      <IconButton icon={actions.sidebar.icon} label="Show the sidebar" onClick={actions.sidebar.run} />
      <span className="grow truncate font-semibold md:hidden">{workspace.name}</span>
      <IconButton icon={search.icon} label={search.label} onClick={search.run} />
      <Link
        href={pages.inbox.href}
        prefetch={false}
        className="relative flex size-8 shrink-0 items-center justify-center rounded-md text-muted hover:bg-hover hover:text-ink"
      >
        <pages.inbox.icon />
        <span className="sr-only">{pages.inbox.label}</span>
        <InboxCount className="absolute -top-1 -right-1" />
      </Link>
    </nav>
  );
}

function Drawer({ commands, onClose }: { commands: Commands; onClose: () => void }): ReactNode {
  const returnFocus = useReturnFocus();
  const Dialog = useOverlays()?.Dialog;
  if (!Dialog) return null;
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 animate-fade bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed inset-y-0 left-0 z-40 animate-slide shadow-overlay outline-none"
          onClick={({ target }) => target instanceof Element && target.closest("a") && onClose()}
          {...returnFocus}
        >
          <Dialog.Title className="sr-only">Sidebar</Dialog.Title>
          <Sidebar commands={commands} />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

type Overlay = "palette" | "shortcuts" | "drawer";

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const pathname = usePathname();
  const hidden = useSetting(SIDEBAR_SETTING) === "hidden";
  const [overlay, setOverlay] = useState<Overlay>();
  const [shownPath, setShownPath] = useState(pathname);
  if (shownPath !== pathname) {
    setShownPath(pathname);
    if (overlay === "drawer") setOverlay(undefined);
  }
  const close = (): void => setOverlay(undefined);
  const toggle = (wanted: Overlay): void => setOverlay(overlay === wanted ? undefined : wanted);
  const commands = useCommands({
    search: () => toggle("palette"),
    shortcuts: () => toggle("shortcuts"),
    sidebar: () =>
      overlay !== "drawer" && matchMedia(WIDE).matches
        ? writeSetting(SIDEBAR_SETTING, hidden ? "shown" : "hidden")
        : toggle("drawer"),
  });
  useShortcuts(commands);
  useUnsentEdits();
  return (
    <div className="flex h-dvh flex-col md:flex-row">
      <a href="#content" className="floating fixed top-2 left-2 px-3 py-2 not-focus:sr-only">
        Skip to content
      </a>
      {!hidden && (
        <div className="max-md:hidden">
          <Sidebar commands={commands} />
        </div>
      )}
      <Rail commands={commands} className={hidden ? "" : "md:hidden"} />
      <div className="flex min-h-0 min-w-0 grow flex-col">
        <LiveChanges />
        <SampleBar />
        <BudgetBar />
        <main id="content" tabIndex={-1} className="relative min-h-0 grow basis-0 overflow-y-auto outline-none">
          {children}
        </main>
      </div>
      {overlay === "drawer" && <Drawer commands={commands} onClose={close} />}
      {overlay === "palette" && <PaletteDialog commands={commands} onClose={close} />}
      {overlay === "shortcuts" && <ShortcutsDialog commands={commands} onClose={close} />}
    </div>
  );
}
