"use client";

import { useQuery } from "@tanstack/react-query";
import { type LucideIcon, Plus } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { RoomRow } from "../rooms/tree/room-row";
import { SidebarTree } from "../rooms/tree/sidebar-tree";
import { starredAmong, useRoomTree } from "../rooms/tree/use-room-tree";
import { IconButton } from "../ui/icon-button";
import { Loaded } from "../ui/loaded";
import { InboxCount } from "./inbox-count";
import { PersonMenu } from "./person-menu";
import { ShortcutKeys } from "./shortcuts";
import type { Commands } from "./use-commands";
import { useWorkspace } from "../workspace/workspace-context";
import { WorkspaceMenu } from "./workspace-menu";

const row =
  "flex h-9 w-full shrink-0 items-center gap-2.5 rounded-md px-2 text-muted -outline-offset-2 hover:bg-hover hover:text-ink aria-[current]:bg-selected aria-[current]:font-medium aria-[current]:text-ink md:h-8";

const heading = "flex h-7 shrink-0 items-center justify-between pr-1 pl-2 text-xs font-medium text-muted";

function NavLink({
  href,
  label,
  icon: Icon,
  children,
}: {
  href: string;
  label: string;
  icon: LucideIcon;
  children?: ReactNode;
}): ReactNode {
  const pathname = usePathname();
  const home = useWorkspace().href();
  const current = pathname === href || (href !== home && pathname.startsWith(`${href}/`));
  return (
    <Link href={href} prefetch={false} aria-current={current ? "page" : undefined} className={row}>
      <Icon />
      <span className="truncate">{label}</span>
      {children}
    </Link>
  );
}

export function Sidebar({ commands }: { commands: Commands }): ReactNode {
  const rooms = useQuery(useTRPC().rooms.list.queryOptions());
  const { current } = useRoomTree();
  const starred = starredAmong(rooms.data ?? []);
  const { pages, actions, search } = commands;
  return (
    <nav
      aria-label="Workspace"
      className="flex h-full w-65 flex-col gap-px overflow-y-auto border-r bg-sidebar px-2 pb-2"
    >
      <div className="flex h-12 shrink-0 items-center justify-between gap-1">
        <WorkspaceMenu />
        <IconButton icon={actions.sidebar.icon} label="Hide the sidebar" onClick={actions.sidebar.run} />
      </div>
      <button type="button" className={row} onClick={search.run}>
        <search.icon />
        {search.label}
        <ShortcutKeys shortcut={search.shortcut} />
      </button>
      <NavLink {...pages.home} />
      <NavLink {...pages.inbox}>
        <InboxCount className="ml-auto" />
      </NavLink>

      <div className="relative mt-4 flex min-h-15 flex-col overflow-y-auto pb-2">
        {starred.length > 0 && (
          <>
            <div className={heading}>Starred</div>
            <ul aria-label="Starred" className="mb-4 flex flex-col">
              {starred.map((room) => (
                <RoomRow key={room.id} room={room} isCurrent={room.id === current?.id} />
              ))}
            </ul>
          </>
        )}
        <div className={heading}>
          Rooms
          <IconButton icon={Plus} size="sm" label={actions.newRoom.label} onClick={actions.newRoom.run} />
        </div>
        <Loaded query={rooms}>
          {(list) =>
            list.length === 0 ? <p className="px-2 py-1.5 text-[13px] text-muted">No rooms yet</p> : <SidebarTree />
          }
        </Loaded>
        <NavLink {...pages.trash} />
      </div>

      <hr className="-mx-2 mb-2 shrink-0" />
      <div className={heading}>Workspace</div>
      <NavLink {...pages.datasets} />
      <NavLink {...pages.agents} />
      <NavLink {...pages.settings} />
      {pages.admin && pages.policy && pages.journal && (
        <>
          <div className={`${heading} mt-3`}>Admin</div>
          <NavLink {...pages.admin} label="Console" />
          <NavLink {...pages.policy} />
          <NavLink {...pages.journal} />
        </>
      )}
      <div className="mt-auto pt-3">
        <PersonMenu commands={commands} />
      </div>
    </nav>
  );
}
