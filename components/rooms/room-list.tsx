"use client";

import { useQuery } from "@tanstack/react-query";
import { FileText, Lock, Plus, Users } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useNewRoom } from "../shell/use-new-room";
import { useWorkspace } from "../shell/workspace-context";
import { Badge } from "../ui/badge";
import { Button, ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";

function RoomRow({ room }: { room: Outputs["rooms"]["list"][number] }): ReactNode {
  const { href } = useWorkspace();
  return (
    <li>
      <Link href={href(`rooms/${room.id}`)} className="flex items-center gap-3 px-4 py-3 hover:bg-hover">
        <FileText className="text-muted" />
        <span className="min-w-0 grow">
          <span className="block truncate font-medium">{room.title}</span>
          <span className="block truncate text-[13px] text-muted">
            Created by {room.access === "owner" ? "you" : room.owner.name} <RelativeTime value={room.createdAt} />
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
      <Loaded query={rooms}>
        {(list) =>
          list.length === 0 ? (
            empty
          ) : (
            <List>
              {list.map((room) => (
                <RoomRow key={room.id} room={room} />
              ))}
            </List>
          )
        }
      </Loaded>
    </Page>
  );
}
