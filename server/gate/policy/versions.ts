import { CarrelError } from "@/lib/errors";
import { type Db, inWorkspace } from "../../platform/database";
import type { PolicyVersion } from "../../platform/generated/client";
import { DEFAULT_TEXTS, type PolicyTexts } from "./current-policy";

const PAGE_SIZE = 25;

/** Version 0 has no author and no time. */
export interface VersionHeading {
  version: number;
  note: string;
  author: string | null;
  createdAt: string | null;
}

const DEFAULT_HEADING: VersionHeading = { version: 0, note: "The default policy", author: null, createdAt: null };

async function headingsOf(
  db: Db,
  rows: Pick<PolicyVersion, "version" | "note" | "authorId" | "createdAt">[],
): Promise<VersionHeading[]> {
  const people = await db.person.findMany({
    where: { id: { in: rows.map(({ authorId }) => authorId) } },
    select: { id: true, name: true },
  });
  return rows.map(({ version, note, authorId, createdAt }) => ({
    version,
    note,
    author: people.find(({ id }) => id === authorId)?.name ?? "A former member",
    createdAt: createdAt.toISOString(),
  }));
}

/** Without a number, the version in force. */
export function readVersion(version?: number): Promise<VersionHeading & PolicyTexts> {
  return inWorkspace(async (db) => {
    const row = await db.policyVersion.findFirst({ where: { version }, orderBy: { version: "desc" } });
    if (!row && version) throw new CarrelError("not_found", `The policy has no version ${version}.`);
    const [heading = DEFAULT_HEADING] = row ? await headingsOf(db, [row]) : [];
    const { cedar, rules } = row ?? DEFAULT_TEXTS;
    return { ...heading, cedar, rules };
  });
}

/** Newest first. `next` is the `before` of the following page. */
export function listVersions(before?: number): Promise<{ versions: VersionHeading[]; next: number | null }> {
  return inWorkspace(async (db) => {
    const rows = await db.policyVersion.findMany({
      where: { version: { lt: before } },
      select: { version: true, note: true, authorId: true, createdAt: true },
      orderBy: { version: "desc" },
      take: PAGE_SIZE,
    });
    const versions = await headingsOf(db, rows);
    const oldest = rows.at(-1)?.version ?? 1;
    return oldest > 1 ? { versions, next: oldest } : { versions: [...versions, DEFAULT_HEADING], next: null };
  });
}
