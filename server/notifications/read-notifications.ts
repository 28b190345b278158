import { roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { NotificationKind, Prisma } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";

const EXCERPT_LENGTH = 300;
const NEWEST = {
  include: { actor: withPerson, room: { select: { id: true, title: true } }, comment: true },
  orderBy: [{ createdAt: "desc" }, { id: "asc" }],
} satisfies Prisma.NotificationFindManyArgs;

export interface NotificationView {
  id: string;
  kind: NotificationKind;
  from: PersonView;
  room: { id: string; title: string };
  /** The comment's thread. Null for a mention in the document, as is `excerpt`. */
  threadId: string | null;
  /** The start of the comment as it reads now. A person wrote it: an agent's reply notifies nobody (P6). */
  excerpt: string | null;
  /** The place, from the workspace's address. */
  path: string;
  isRead: boolean;
  createdAt: string;
}

/** Decided at each read, so losing a room takes its notifications away. */
function shownToMe(): Prisma.NotificationWhereInput {
  const { personId } = currentMember();
  return { personId, room: roomsOpenTo(personId) };
}

function excerptOf(text: string): string {
  const characters = Array.from(text);
  return characters.length > EXCERPT_LENGTH ? `${characters.slice(0, EXCERPT_LENGTH).join("")}…` : text;
}

export function countUnread(): Promise<number> {
  return inWorkspace((db) => db.notification.count({ where: { ...shownToMe(), readAt: null } }));
}

/** The unread first, and the newest first among each. */
export async function listNotifications(limit: number): Promise<NotificationView[]> {
  const rows = await inWorkspace(async (db) => {
    const unread = await db.notification.findMany({ ...NEWEST, where: { ...shownToMe(), readAt: null }, take: limit });
    const where = { ...shownToMe(), readAt: { not: null } };
    return [...unread, ...(await db.notification.findMany({ ...NEWEST, where, take: limit - unread.length }))];
  });
  return rows.map(({ id, kind, actor, room, comment, place, readAt, createdAt }) => ({
    id,
    kind,
    from: actor.person,
    room,
    threadId: comment?.threadId ?? null,
    excerpt: comment && excerptOf(comment.text),
    path: `rooms/${room.id}?${comment ? `comment=${comment.threadId}` : `mention=${place ?? ""}`}`,
    isRead: readAt !== null,
    createdAt: createdAt.toISOString(),
  }));
}

export interface Marking {
  /** With neither this nor `threadId`, all of them. */
  ids?: string[];
  threadId?: string;
  isRead: boolean;
}

export function markNotifications({ ids, threadId, isRead }: Marking): Promise<{ count: number }> {
  return inWorkspace(async (db) => {
    const { count } = await db.notification.updateMany({
      where: {
        ...shownToMe(),
        ...(ids && { id: { in: ids } }),
        ...(threadId !== undefined && { comment: { threadId } }),
        readAt: isRead ? null : { not: null },
      },
      data: { readAt: isRead ? new Date() : null },
    });
    if (count > 0) await publish(db, { topic: "notifications", personIds: [currentMember().personId] });
    return { count };
  });
}
