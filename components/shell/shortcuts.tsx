"use client";

import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useEffectEvent } from "react";
import { Kbd } from "../ui/kbd";
import type { Command } from "../workspace/command";
import type { Commands } from "./use-commands";

const Dialog = dynamic(async () => (await import("../ui/dialog")).Dialog, { ssr: false });

function withShortcuts({ search, actions }: Commands): Command[] {
  return [search, ...Object.values(actions)].filter(({ shortcut }) => shortcut);
}

function isMac(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

function matches(event: KeyboardEvent, { key, mod = false }: NonNullable<Command["shortcut"]>): boolean {
  const { target } = event;
  const typing =
    target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
  // Some layouts type a backslash with AltGr, which reports itself as Ctrl and Alt.
  const held = (isMac() ? event.metaKey : event.ctrlKey) && !event.altKey;
  return event.key === key && (mod ? held : !held && !typing);
}

export function useShortcuts(commands: Commands): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const command = withShortcuts(commands).find(({ shortcut }) => shortcut && matches(event, shortcut));
    if (!command || event.defaultPrevented) return;
    event.preventDefault();
    command.run();
  });
  useEffect(() => {
    window.addEventListener("keydown", onKeyDown);
    return () => window.removeEventListener("keydown", onKeyDown);
  }, []);
}

export function ShortcutKeys({ shortcut }: { shortcut?: Command["shortcut"] & { alt?: boolean } }): ReactNode {
  if (!shortcut) return null;
  return (
    <span className="ml-auto flex gap-1 pointer-coarse:hidden">
      {shortcut.mod && <Kbd>{isMac() ? "⌘" : "Ctrl"}</Kbd>}
      {shortcut.alt && <Kbd>{isMac() ? "⌥" : "Alt"}</Kbd>}
      {shortcut.key.split(" ").map((key) => (
        <Kbd key={key}>{key.length === 1 ? key.toUpperCase() : key}</Kbd>
      ))}
    </span>
  );
}

const inRooms = [
  { label: "Mention a person, or ask an agent at the start of a line", shortcut: { key: "@" } },
  { label: "Insert a block", shortcut: { key: "/" } },
  { label: "Bold", shortcut: { key: "b", mod: true } },
  { label: "Italic", shortcut: { key: "i", mod: true } },
  { label: "Comment on the selection", shortcut: { key: "m", mod: true, alt: true } },
  { label: "Edit the selection with an agent", shortcut: { key: "j", mod: true } },
  { label: "Link the selection", shortcut: { key: "k", mod: true } },
  { label: "Open the link at the caret", shortcut: { key: "Enter", alt: true } },
  { label: "Move a block up or down", shortcut: { key: "Shift ↑↓", mod: true } },
  { label: "Go to the toolbar", shortcut: { key: "F10", alt: true } },
  { label: "Undo", shortcut: { key: "z", mod: true } },
];

const inTree = [
  { label: "Go to the room above or below", shortcut: { key: "↑ ↓" } },
  { label: "Fold or unfold", shortcut: { key: "← →" } },
  { label: "Move the room up, down, out or in", shortcut: { key: "⇧ ↑ ↓ ← →", mod: true } },
];

export function ShortcutsDialog({ commands, onClose }: { commands: Commands; onClose: () => void }): ReactNode {
  const groups = { Anywhere: withShortcuts(commands), "In a room": inRooms, "In the sidebar": inTree };
  return (
    <Dialog title={commands.actions.shortcuts.label} open onOpenChange={onClose}>
      {Object.entries(groups).map(([heading, entries]) => (
        <section key={heading}>
          <h3 className="text-xs font-medium text-muted">{heading}</h3>
          <ul className="mt-1 divide-y">
            {entries.map(({ label, shortcut }) => (
              <li key={label} className="flex items-center gap-4 py-2">
                {label}
                <ShortcutKeys shortcut={shortcut} />
              </li>
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}
