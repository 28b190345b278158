import type { Tree } from "@/lib/editor/tree";
import type { AuthorView, VersionView } from "@/lib/history/version-view";
import { requireRoom } from "../../access/room-access";
import { type Db, inWorkspace } from "../../platform/database";
import { CarrelError } from "@/lib/errors";
import { allows } from "@/lib/room-roles";
import { withPerson } from "../../workspaces/people";
import { type Author, authorsSchema, beginHistory, lastEditAt, recentAuthors, versionText } from "./version-store";

const PAGE_SIZE = 100;

export interface HistoryPage {
  /** The edits that are in no version yet. */
  recent: { at: string; authors: AuthorView[] } | null;
  /** Newest first. */
  versions: VersionView[];
  /** The newest version that this page leaves out. */
  next: number | null;
}

/** History holds what was deleted, perhaps so that the room could be shown to its readers. */
export async function requireHistory(db: Db, roomId: string): Promise<void> {
  const { access } = await requireRoom(db, roomId, "viewer");
  if (!allows(access, "editor")) throw new CarrelError("forbidden", "Only a room's editors can see its history.");
}

/** Someone who has left the workspace is still named. */
async function namer(db: Db, everyone: Author[]): Promise<(authors: Author[]) => AuthorView[]> {
  const personIds = [...new Set(everyone.map(({ personId }) => personId))];
  const members = await db.member.findMany({ where: { personId: { in: personIds } }, ...withPerson });
  const names = new Map(members.map(({ person }) => [person.id, person.name]));
  return (authors) =>
    authors.flatMap(({ personId: id, agent }) => {
      const name = names.get(id);
      return name === undefined ? [] : [{ id, name, agent: agent || null }];
    });
}

/** `from` is the newest version to list. */
export function listVersions(roomId: string, from?: number): Promise<HistoryPage> {
  return inWorkspace(async (db) => {
    await requireHistory(db, roomId);
    await beginHistory(db, roomId);
    const rows = await db.roomVersion.findMany({
      where: { roomId, number: { lte: from } },
      omit: { text: true },
      orderBy: { number: "desc" },
      take: PAGE_SIZE + 1,
    });
    const page = rows.slice(0, PAGE_SIZE).map((row) => ({ ...row, authors: authorsSchema.parse(row.authors) }));
    const recent = await recentAuthors(db, roomId);
    const editedAt = recent.length > 0 && (await lastEditAt(db, roomId));
    const named = await namer(db, [...recent, ...page.flatMap(({ authors }) => authors)]);
    return {
      recent: editedAt ? { at: editedAt.toISOString(), authors: named(recent) } : null,
      versions: page.map(({ number, kind, at, authors, restoredFrom }) => {
        return { number, kind, at: at.toISOString(), authors: named(authors), restoredFrom };
      }),
      next: rows[PAGE_SIZE]?.number ?? null,
    };
  });
}

export function readVersion(roomId: string, number: number): Promise<Tree[]> {
  return inWorkspace(async (db) => {
    await requireHistory(db, roomId);
    await beginHistory(db, roomId);
    return versionText(db, roomId, number);
  });
}
