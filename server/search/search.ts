import { blockText } from "@/lib/blocks/block-text";
import { CarrelError } from "@/lib/errors";
import { covers, labelSchema } from "@/lib/labels/label";
import { fold, MAX_TERMS, searchTerms, withoutGrouping } from "@/lib/search/fold";
import { type Snippet, snippetOf } from "@/lib/search/snippet";
import { clearanceFor } from "../access/clearance";
import { roomsOpenTo } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import type { Prisma } from "../platform/generated/client";
import { loadBlocks } from "../rooms/blocks/block-store";
import { catchUp } from "./index-room";

const MAX_HITS = 20;

export interface Hit extends Snippet {
  roomId: string;
  title: string;
  /** The sealed block that it is in, or null for the room's own text. */
  blockId: string | null;
}

interface Match {
  roomId: string;
  blockId: string | null;
  score: number;
}

interface Searched {
  terms: string[];
  /** By room, newest first. */
  titles: Map<string, string>;
}

/**
 * A score comes from the one text and its title, never from how rare a word is, which would tell of other texts (P6).
 * A term in the title counts most, then the terms side by side, then how often they occur.
 */
async function matchRooms(db: Db, { terms, titles }: Searched): Promise<Match[]> {
  return db.$queryRaw<Match[]>`
    SELECT room.id AS "roomId", NULL AS "blockId", (score + 3 * sign(strpos(folded, ${terms.join(" ")})))::float8 AS score
    FROM unnest(${[...titles.keys()]}::text[], ${[...titles.values()].map(fold)}::text[]) AS room(id, title)
    JOIN "RoomText" ON "roomId" = room.id,
    LATERAL (
      SELECT sum(10 * sign(strpos(title, term)) + ln(1 + (octet_length(folded) - octet_length(replace(folded, term, ''))) / octet_length(term))) AS score
      FROM unnest(${terms}::text[]) AS term
    ) AS scored
    WHERE NOT EXISTS (SELECT FROM unnest(${terms}::text[]) AS term WHERE strpos(title, term) = 0 AND strpos(folded, term) = 0)`;
}

/** Every match is checked against the reader before any is counted or ranked, so the others leave no gap. */
async function matchBlocks(db: Db, { terms, titles }: Searched): Promise<Match[]> {
  const found = await db.$queryRaw<{ id: string; roomId: string; label: unknown }[]>`
    SELECT block.id, block."roomId", label FROM "Block" block JOIN "RoomText" room USING ("roomId")
    WHERE block."roomId" = ANY(${[...titles.keys()]}::text[]) AND block.id = ANY(room."blockIds") AND "privateToId" IS NULL
      AND NOT EXISTS (
        SELECT FROM unnest(${terms}::text[], ${terms.map(withoutGrouping)}::text[]) AS sought(term, bare)
        WHERE strpos(block.folded, term) = 0 AND strpos(block.folded, bare) = 0
      )
    ORDER BY block."createdAt", block.id`;
  const labelled = found.map((block) => ({ ...block, label: labelSchema.parse(block.label) }));
  const reader = await clearanceFor(
    db,
    currentMember().personId,
    labelled.map(({ label }) => label),
  );
  return labelled
    .filter(({ label }) => covers(reader, label))
    .map(({ id, roomId }) => ({ roomId, blockId: id, score: terms.length }));
}

async function showMatches(db: Db, matches: Match[], { terms, titles }: Searched): Promise<Hit[]> {
  const inText = matches.filter(({ blockId }) => blockId === null).map(({ roomId }) => roomId);
  const texts = await db.roomText.findMany({ where: { roomId: { in: inText } }, select: { roomId: true, text: true } });
  const blocks = await loadBlocks(db, { id: { in: matches.flatMap(({ blockId }) => blockId ?? []) } });
  const reader = await clearanceFor(
    db,
    currentMember().personId,
    blocks.map(({ content }) => content.label),
  );
  return matches.flatMap(({ roomId, blockId }) => {
    const text = blockId
      ? blocks
          .find(({ id }) => id === blockId)
          ?.content.map(blockText)
          .openFor(reader)
      : texts.find((each) => each.roomId === roomId)?.text;
    return text === undefined
      ? []
      : {
          roomId,
          blockId,
          title: titles.get(roomId) ?? "",
          ...snippetOf(text, [...terms, ...terms.map(withoutGrouping)]),
        };
  });
}

/** The best matches among the rooms that the current member can open, and the sealed blocks there that they cover. */
export async function search(
  text: string,
  { within = {}, inBlocks = true }: { within?: Prisma.RoomWhereInput; inBlocks?: boolean } = {},
): Promise<Hit[]> {
  const terms = searchTerms(text);
  if (terms.length > MAX_TERMS)
    throw new CarrelError("invalid_input", `Search for at most ${MAX_TERMS} words, or put a phrase in quotes.`);
  if (terms.length === 0) return [];
  const where = { AND: [roomsOpenTo(currentMember().personId), within], isScratch: false };
  const openRooms = (db: Db): Promise<{ id: string; title: string }[]> =>
    db.room.findMany({ where, select: { id: true, title: true }, orderBy: [{ createdAt: "desc" }, { id: "asc" }] });
  await catchUp((await inWorkspace(openRooms)).map(({ id }) => id));
  return inWorkspace(async (db) => {
    const searched = { terms, titles: new Map((await openRooms(db)).map(({ id, title }) => [id, title])) };
    const ages = new Map([...searched.titles.keys()].map((id, age) => [id, age]));
    const matches = [...(await matchRooms(db, searched)), ...(inBlocks ? await matchBlocks(db, searched) : [])];
    matches.sort((a, b) => b.score - a.score || (ages.get(a.roomId) ?? 0) - (ages.get(b.roomId) ?? 0));
    return showMatches(db, matches.slice(0, MAX_HITS), searched);
  });
}
