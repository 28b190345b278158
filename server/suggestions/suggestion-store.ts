import { z } from "zod";
import { type Byline, bylineSchema } from "@/lib/blocks/block-content";
import { type Label, labelSchema } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { type Ask, selectionActions, type Span } from "@/lib/suggestions/suggestion";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Prisma, SuggestionStatus } from "../platform/generated/client";

const blocksSchema = z.array(z.custom<object>());

const contentSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("edit"), base: blocksSchema, proposed: blocksSchema }),
  /** The selection as it was when the agent was asked. */
  z.object({ kind: z.literal("answer"), blocks: blocksSchema, from: z.int(), to: z.int() }),
  z.object({ kind: z.literal("unchanged") }),
  z.object({ kind: z.literal("sealed"), parts: z.array(z.string()) }),
]);
export type Content = z.infer<typeof contentSchema>;

const askSchema = z.object({ action: z.enum(selectionActions), instruction: z.string() }).nullable();
const spanSchema = z.object({ start: z.string(), end: z.string() }).nullable();

/** The keys of the one suggestion that a run on a selection has, and of the one that a labelled run can write. */
export const ANSWER_KEY = "answer";
export const SEALED_KEY = "sealed";

export interface StoredSuggestion {
  id: string;
  roomId: string;
  blockId: string;
  status: SuggestionStatus;
  byline: Byline;
  ask: Ask | null;
  span: Span;
  content: Labelled<Content>;
}

/** One that is being accepted stays in view until its text is in the document. */
export const stillOpen = { status: { in: ["open", "accepting"] } } satisfies Prisma.SuggestionWhereInput;

/** In the order that they were made. */
export async function loadSuggestions(db: Db, where: Prisma.SuggestionWhereInput): Promise<StoredSuggestion[]> {
  const rows = await db.suggestion.findMany({
    where,
    orderBy: { seq: "asc" },
    include: { block: { select: { byline: true } } },
  });
  return rows.map(({ id, roomId, blockId, status, block, ask, span, content, label }) => ({
    id,
    roomId,
    blockId,
    status,
    byline: bylineSchema.parse(block.byline),
    ask: askSchema.parse(ask),
    span: spanSchema.parse(span),
    content: new Labelled(contentSchema.parse(JSON.parse(content)), labelSchema.parse(label)),
  }));
}

export function announceSuggestions(db: Db, roomId: string): Promise<void> {
  return publish(db, { topic: "suggestion", id: roomId, roomId });
}

/** Whoever changes a room's suggestions takes this first, so that each is decided once. */
export async function holdSuggestions(db: Db, roomId: string): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`suggestions ${roomId}`}, 0))`;
}

export function columnsOf(content: Labelled<Content>): { content: string; label: Label } {
  const stored = content.forStorage();
  return { content: JSON.stringify(stored.content), label: stored.label };
}
