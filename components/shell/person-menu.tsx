"use client";

import { useQuery } from "@tanstack/react-query";
import { ChevronsUpDown } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Avatar } from "../ui/avatar";
import { Menu, MenuChoice, MenuItem, MenuLabel, MenuSeparator } from "../ui/menu";
import { ShortcutKeys } from "./shortcuts";
import type { Commands } from "./use-commands";
import { useWorkspace } from "../workspace/workspace-context";

export function PersonMenu({ commands: { themes, actions } }: { commands: Commands }): ReactNode {
  const { me } = useWorkspace();
  const { data: account } = useQuery(useTRPC().account.me.queryOptions());
  return (
    <Menu
      side="top"
      align="start"
      className="w-61"
      trigger={
        <button
          type="button"
          aria-label={`Account: ${me.name}`}
          className="flex h-10 w-full items-center gap-2 rounded-md pr-2 pl-1 font-medium hover:bg-hover"
        >
          <Avatar person={me} />
          <span className="truncate">{me.name}</span>
          <ChevronsUpDown className="ml-auto size-3.5 text-muted" />
        </button>
      }
    >
      {account && <MenuLabel>{account.email}</MenuLabel>}
      {themes.map(({ label, icon, current, run }) => (
        <MenuChoice key={label} icon={icon} checked={current} onSelect={run}>
          {label}
        </MenuChoice>
      ))}
      <MenuSeparator />
      {[actions.shortcuts, actions.signOut].map(({ label, icon, shortcut, run }) => (
        <MenuItem key={label} icon={icon} onSelect={run}>
          {label}
          <ShortcutKeys shortcut={shortcut} />
        </MenuItem>
      ))}
    </Menu>
  );
}
