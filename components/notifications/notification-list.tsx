"use client";

import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Check, CheckCheck, Undo2 } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { describeNotification } from "@/lib/comments/describe-notification";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { FormError } from "../ui/form";
import { IconButton } from "../ui/icon-button";
import { List } from "../ui/list";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { useUnreadCount } from "../api/use-unread-count";

const FIRST_PAGE = 10;
const PAGE = 90;
const MOST = 1000;

function Row({ notification }: { notification: Outputs["notifications"]["list"][number] }): ReactNode {
  const { id, kind, from, room, excerpt, path, isRead, createdAt } = notification;
  const { href } = useWorkspace();
  const mark = useMutation(useTRPC().notifications.mark.mutationOptions());
  return (
    <li className="relative flex items-start gap-3 px-4 py-3 hover:bg-hover">
      {!isRead && <span className="absolute top-5.25 left-1.25 size-1.5 rounded-full bg-accent-solid" />}
      <Avatar person={from} />
      <div className={clsx("min-w-0 grow pt-0.5", isRead && "text-muted")}>
        <Link
          href={href(path)}
          className="wrap-anywhere after:absolute after:inset-0"
          onClick={() => isRead || mark.mutate({ ids: [id] })}
        >
          {!isRead && <span className="sr-only">Unread: </span>}
          <bdi className="font-medium">{from.name}</bdi> {describeNotification(kind)}{" "}
          <bdi className="font-medium">{room.title}</bdi>
        </Link>
        {excerpt && (
          <p dir="auto" className="mt-0.5 line-clamp-2 wrap-anywhere">
            {excerpt}
          </p>
        )}
        <RelativeTime value={createdAt} className="mt-0.5 block text-xs text-muted" />
      </div>
      <IconButton
        icon={isRead ? Undo2 : Check}
        size="sm"
        label={isRead ? "Mark as unread" : "Mark as read"}
        className="relative"
        onClick={() => mark.mutate({ ids: [id], isRead: !isRead })}
      />
    </li>
  );
}

/** The inbox's mentions and replies. `children` stand in when there are none. */
export function NotificationList({ children }: { children?: ReactNode }): ReactNode {
  const trpc = useTRPC();
  const [shown, setShown] = useState(FIRST_PAGE);
  const { data, error } = useQuery(
    trpc.notifications.list.queryOptions({ limit: Math.min(shown + 1, MOST) }, { placeholderData: keepPreviousData }),
  );
  const unread = useUnreadCount();
  const mark = useMutation(trpc.notifications.mark.mutationOptions());
  if (!data) return <FormError error={error} />;
  if (data.length === 0) return children;
  const markAll = unread > 0 && (
    <Button size="sm" icon={CheckCheck} pending={mark.isPending} onClick={() => mark.mutate({})}>
      Mark all as read
    </Button>
  );
  return (
    <Section title="Mentions and replies" actions={markAll}>
      <List>
        {data.slice(0, shown).map((notification) => (
          <Row key={notification.id} notification={notification} />
        ))}
      </List>
      {data.length > shown && (
        <Button size="sm" variant="ghost" className="mt-2" onClick={() => setShown(shown + PAGE)}>
          Show more
        </Button>
      )}
    </Section>
  );
}
