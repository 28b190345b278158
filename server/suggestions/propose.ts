import { createHash } from "node:crypto";
import * as Y from "yjs";
import { z } from "zod";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import { join } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { spanOf } from "@/lib/suggestions/span";
import type { Span } from "@/lib/suggestions/suggestion";
import type { ToolContext } from "../gate/tool-result";
import { type Db, inWorkspace } from "../platform/database";
import { withDocument } from "../rooms/live-documents";
import { planEdits, type RequestedEdit } from "./plan-edits";
import {
  announceSuggestions,
  columnsOf,
  type Content,
  holdSuggestions,
  loadSuggestions,
  SEALED_KEY,
  stillOpen,
} from "./suggestion-store";

const MAX_OPEN = 200;
const MAX_SEALED_CHARACTERS = 200_000;

const blocksRead = z.object({
  name: z.literal("read_room"),
  outcome: z.object({ output: z.object({ blocks: z.array(z.object({ id: z.string(), markdown: z.string() })) }) }),
});

/** From the host's own record of the run's steps. */
async function blocksSeen(db: Db, blockId: string): Promise<Map<string, string>> {
  const steps = await db.runStep.findMany({ where: { run: { blockId }, message: { contains: '"read_room"' } } });
  const blocks = steps.flatMap(
    ({ message }) => blocksRead.safeParse(JSON.parse(message)).data?.outcome.output.blocks ?? [],
  );
  return new Map(blocks.map(({ id, markdown }) => [id, markdown]));
}

/** What a suggestion refers to must be committed before it is. */
function readBody<T>(roomId: string, read: (body: Y.XmlFragment) => T): Promise<T> {
  return withDocument(roomId, async ({ document, log }) => {
    const result = read(document.getXmlFragment(BODY_FIELD));
    await log.committed();
    return result;
  });
}

/** For a run whose label is just its room. Gives the number of edits that change something. */
export async function proposeEdits(edits: RequestedEdit[], { roomId, blockId, label }: ToolContext): Promise<number> {
  const seen = await inWorkspace((db) => blocksSeen(db, blockId));
  const planned = await readBody(roomId, (body) => planEdits(body, edits, seen));
  await inWorkspace(async (db) => {
    await holdSuggestions(db, roomId);
    // Sealed ones are not counted, or the refusal would tell of them.
    const open = await db.suggestion.count({ where: { roomId, ...stillOpen, key: { not: SEALED_KEY } } });
    if (open + planned.length > MAX_OPEN)
      throw new CarrelError("rate_limited", `A room holds ${MAX_OPEN} open suggestions. Some must be decided first.`);
    await db.suggestion.createMany({
      data: planned.map(({ requested: { action, blocks, markdown }, span, edit }) => ({
        roomId,
        blockId,
        key: createHash("sha256")
          .update(JSON.stringify([action, blocks, markdown]))
          .digest("base64"),
        span: span ?? undefined,
        ...columnsOf(new Labelled<Content>({ kind: "edit", ...edit }, label)),
      })),
      // A call is made again when its run resumes after a crash.
      skipDuplicates: true,
    });
    await announceSuggestions(db, roomId);
  });
  return planned.length;
}

/** Just below the run's own block, where a person asked in the document. Otherwise the document's end. */
function belowBlock(body: Y.XmlFragment, blockId: string): Span {
  const holds = (node: unknown): boolean =>
    node instanceof Y.XmlElement &&
    (node.nodeName === "sealedBlock" ? node.getAttribute("id") === blockId : node.toArray().some(holds));
  const index = body.toArray().findIndex(holds);
  return index < 0 ? null : spanOf(body, index, index + 1);
}

/**
 * For a run with any other label. All that it writes makes one suggestion, at a place that the host chooses: the
 * number and the places of sealed blocks are seen by everyone, so a model could spell out a secret in them (P6).
 */
export async function proposeSealed(edits: RequestedEdit[], { roomId, blockId, label }: ToolContext): Promise<void> {
  const texts = edits.flatMap(({ action, markdown = "" }) => (action === "delete" ? [] : markdown.trim() || []));
  if (texts.length === 0) {
    throw new CarrelError(
      "forbidden",
      "This run has read what not everyone in the room may see, so it can add a sealed block and change nothing else.",
    );
  }
  const span = await readBody(roomId, (body) => belowBlock(body, blockId));
  await inWorkspace(async (db) => {
    await holdSuggestions(db, roomId);
    const [earlier] = await loadSuggestions(db, { blockId, key: SEALED_KEY });
    if (earlier && earlier.status !== "open") throw new CarrelError("conflict", "This run's suggestion was rejected.");
    const stored = earlier?.content.forStorage();
    const parts = [...new Set([...(stored?.content.kind === "sealed" ? stored.content.parts : []), ...texts])];
    if (parts.join("\n\n").length > MAX_SEALED_CHARACTERS)
      throw new CarrelError("too_large", `A sealed block holds at most ${MAX_SEALED_CHARACTERS} characters.`);
    const columns = columnsOf(new Labelled<Content>({ kind: "sealed", parts }, join(stored?.label ?? [], label)));
    if (earlier) await db.suggestion.update({ where: { id: earlier.id }, data: columns });
    else
      await db.suggestion.create({ data: { roomId, blockId, key: SEALED_KEY, span: span ?? undefined, ...columns } });
    await announceSuggestions(db, roomId);
  });
}
