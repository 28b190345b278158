import type { Mention } from "@/lib/comments/mentions";
import { requireRoom } from "../access/room-access";
import { inWorkspace } from "../platform/database";
import { type PersonView, withPerson } from "../workspaces/people";
import { parseAnchor, type StoredAnchor } from "./anchors";
import { mayDelete, mayEdit } from "./comment-access";
import { storedMentions } from "./follow-mentions";

export interface CommentView {
  id: string;
  /** Of an agent's reply, the person who asked. */
  author: PersonView;
  text: string;
  mentions: Mention[];
  /** Set for an agent's reply. Its content comes with the room's other blocks, as this reader may see it. */
  blockId: string | null;
  createdAt: string;
  isEdited: boolean;
  mayEdit: boolean;
  mayDelete: boolean;
}

export interface CommentThreadView {
  id: string;
  /** Null for a thread on the room as a whole, as is `quote`. */
  anchor: StoredAnchor | null;
  quote: string | null;
  resolved: { by: PersonView; at: string } | null;
  comments: CommentView[];
}

/** Oldest first. */
export function listComments(roomId: string): Promise<CommentThreadView[]> {
  return inWorkspace(async (db) => {
    const { access } = await requireRoom(db, roomId, "viewer");
    const threads = await db.commentThread.findMany({
      where: { roomId },
      include: { resolvedBy: withPerson, comments: { include: { author: withPerson }, orderBy: { position: "asc" } } },
      orderBy: [{ createdAt: "asc" }, { id: "asc" }],
    });
    return threads.map(({ id, anchor, quote, resolvedBy, resolvedAt, comments }) => ({
      id,
      anchor: anchor === null ? null : parseAnchor(anchor),
      quote,
      resolved: resolvedBy && resolvedAt && { by: resolvedBy.person, at: resolvedAt.toISOString() },
      comments: comments.map((comment) => ({
        id: comment.id,
        author: comment.author.person,
        text: comment.text,
        mentions: storedMentions(comment),
        blockId: comment.blockId,
        createdAt: comment.createdAt.toISOString(),
        isEdited: comment.editedAt !== null,
        mayEdit: mayEdit(access, comment),
        mayDelete: mayDelete(access, comment),
      })),
    }));
  });
}
