import type { LucideIcon } from "lucide-react";

export interface Command {
  label: string;
  icon: LucideIcon;
  run: () => void;
  /** `mod` is Ctrl, or Cmd on a Mac. */
  shortcut?: { key: string; mod?: boolean };
}
