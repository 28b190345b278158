"use client";

import { useQuery } from "@tanstack/react-query";
import { FileLock, FileText, Lock, Plus, Users } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { useNewRoom } from "../workspace/use-new-room";
import { useWorkspace } from "../workspace/workspace-context";
import { Badge } from "../ui/badge";
import { Button, ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader, Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { type ListedRoom, recentFirst, starredAmong, useRoomTree } from "./tree/use-room-tree";

const MOST_RECENT = 6;
const FIRST_SHOWN = 30;

function usePathOf(room: ListedRoom): string {
  return useRoomTree()
    .tree.above(room.id)
    .map(({ title }) => title)
    .join(" / ");
}

function RoomCard({ room }: { room: ListedRoom }): ReactNode {
  const { href } = useWorkspace();
  const path = usePathOf(room);
  const Icon = room.isPrivate ? FileLock : FileText;
  return (
    <li className="min-w-0">
      <Link
        href={href(`rooms/${room.id}`)}
        prefetch={false}
        className="card flex h-full flex-col gap-1 p-3.5 hover:bg-hover"
      >
        <span className="flex h-5 items-center gap-2 text-[13px] text-muted">
          <Icon />
          <span className="truncate">{path}</span>
        </span>
        <span dir="auto" className="mt-1 line-clamp-2 font-medium wrap-anywhere">
          {room.title}
        </span>
        <span className="mt-auto truncate text-[13px] text-muted">
          {room.visitedAt ? "Opened" : "Created"} <RelativeTime value={room.visitedAt ?? room.createdAt} />
        </span>
      </Link>
    </li>
  );
}

function RoomLine({ room }: { room: ListedRoom }): ReactNode {
  const { href } = useWorkspace();
  const path = usePathOf(room);
  return (
    <li>
      <Link
        href={href(`rooms/${room.id}`)}
        prefetch={false}
        className="flex items-center gap-3 px-4 py-3 hover:bg-hover"
      >
        <FileText className="text-muted" />
        <span className="min-w-0 grow">
          <span className="block truncate font-medium">{room.title}</span>
          <span className="block truncate text-[13px] text-muted">
            Created by {room.access === "owner" ? "you" : room.owner.name} <RelativeTime value={room.createdAt} />
            {path && ` in ${path}`}
          </span>
        </span>
        {room.isPrivate ? (
          <Badge icon={Lock}>Private</Badge>
        ) : (
          <Badge icon={Users}>{room.everyone ? "Everyone" : "Shared"}</Badge>
        )}
      </Link>
    </li>
  );
}

/** Each room once: under Starred, else under Recent, else with the rest, newest first. */
function Sections({ rooms }: { rooms: ListedRoom[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const unstarred = rooms.filter(({ starredAt }) => !starredAt);
  const recent = recentFirst(unstarred.filter(({ visitedAt }) => visitedAt)).slice(0, MOST_RECENT);
  const rest = unstarred.filter((room) => !recent.includes(room));
  return (
    <>
      {Object.entries({ Starred: starredAmong(rooms), Recent: recent })
        .filter(([, some]) => some.length > 0)
        .map(([title, some]) => (
          <Section key={title} title={title}>
            <ul className="grid grid-cols-2 gap-3 lg:grid-cols-3">
              {some.map((room) => (
                <RoomCard key={room.id} room={room} />
              ))}
            </ul>
          </Section>
        ))}
      {rest.length > 0 && (
        <Section title={rest.length < rooms.length ? "Other rooms" : "All rooms"}>
          <List>
            {(showsAll ? rest : rest.slice(0, FIRST_SHOWN)).map((room) => (
              <RoomLine key={room.id} room={room} />
            ))}
          </List>
          {!showsAll && rest.length > FIRST_SHOWN && (
            <Button className="mt-3" onClick={() => setShowsAll(true)}>
              Show {rest.length - FIRST_SHOWN} more
            </Button>
          )}
        </Section>
      )}
    </>
  );
}

export function RoomList(): ReactNode {
  const { href } = useWorkspace();
  const rooms = useQuery(useTRPC().rooms.list.queryOptions());
  const { create, isPending } = useNewRoom();
  const newRoom = (
    <Button variant="primary" icon={Plus} pending={isPending} onClick={create}>
      New room
    </Button>
  );
  const importRooms = <ButtonLink href={href("import")}>Import Markdown</ButtonLink>;
  const empty = (
    <EmptyState
      icon={FileText}
      title="No rooms yet"
      action={
        <>
          {newRoom}
          {importRooms}
          <ButtonLink href={href("datasets/new")}>Upload a dataset</ButtonLink>
        </>
      }
    >
      A room is a document that you write in with colleagues and agents. Ask about a dataset there, and each reader sees
      only the answers they are cleared for.
    </EmptyState>
  );
  return (
    <Page>
      <PageHeader
        title="Rooms"
        actions={
          rooms.data?.length ? (
            <>
              {importRooms}
              {newRoom}
            </>
          ) : undefined
        }
      />
      <Loaded query={rooms}>{(list) => (list.length === 0 ? empty : <Sections rooms={list} />)}</Loaded>
    </Page>
  );
}
