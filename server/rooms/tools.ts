import { z } from "zod";
import { placeholderMarkdown } from "@/lib/blocks/block-markdown";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { BODY_FIELD } from "@/lib/editor/schema";
import { Labelled } from "@/lib/labels/labelled";
import { requireRoom } from "../access/room-access";
import { described, optional, param } from "../gate/contract/parameters";
import { namedResource } from "../gate/contract/resources";
import { defineTool, type Tool } from "../gate/define-tool";
import { inWorkspace } from "../platform/database";
import { addressBlocks, type AddressedBlock } from "./block-addresses";
import { roomMarkdown } from "./blocks/export-room";
import { withDocument } from "./live-documents";

const MAX_CHARACTERS = 100_000;
/** About what a block's id and keys add to its text. */
const CHARACTERS_A_BLOCK = 40;

const readingSchema = z.object({
  title: z.string(),
  markdown: z.string().optional(),
  blocks: z.array(z.object({ id: z.string(), markdown: z.string(), fixed: z.boolean().optional() })).optional(),
  truncated: z.boolean(),
});
type Reading = z.infer<typeof readingSchema>;

async function readText(roomId: string, ownBlockId: string): Promise<Reading> {
  // Even a block that the person can open stays shut, since reading it would raise the run's label unasked.
  const { title, markdown } = await roomMarkdown(roomId, (view) =>
    view?.id === ownBlockId ? "" : `${placeholderMarkdown(view)}${view ? ` Its id is ${view.id}.` : ""}`,
  );
  return { title, markdown: markdown.slice(0, MAX_CHARACTERS), truncated: markdown.length > MAX_CHARACTERS };
}

async function readBlocks(roomId: string, ownBlockId: string, skip: number): Promise<Reading> {
  const { title } = await inWorkspace((db) => requireRoom(db, roomId, "viewer"));
  return withDocument(roomId, async ({ document, log }) => {
    const all = addressBlocks(document.getXmlFragment(BODY_FIELD), ({ type, attrs }) =>
      textAttribute(attrs, "id") === ownBlockId ? "" : `{${type.name}}`,
    );
    const blocks: AddressedBlock[] = [];
    let [passed, characters, truncated] = [0, 0, false];
    for (const block of all) {
      if (passed++ < skip) continue;
      characters += block.markdown.length + CHARACTERS_A_BLOCK;
      truncated = characters > MAX_CHARACTERS;
      // One that is too long even alone is named without its text, so that the reading can go on after it.
      if (truncated && blocks.length === 0) blocks.push({ id: "", markdown: "{too long to edit}", fixed: true });
      if (truncated) break;
      blocks.push(block);
    }
    await log.committed();
    return { title, blocks, truncated };
  });
}

const readRoomTool = defineTool({
  name: "read_room",
  version: 1,
  action: "read",
  risk: "low",
  idempotent: true,
  description: "Reads a room's document as Markdown. Sealed blocks and live blocks appear as placeholders.",
  parameters: {
    room: described(
      "Another room's id, the last part of its address. Leave out for this room",
      optional(param.string(100)),
    ),
    blocks: described(
      "True to get it as a list of blocks, with the ids that write_room needs",
      optional(param.boolean()),
    ),
    skip: described(
      "With blocks: how many to pass over, to read on after a truncated list",
      optional(param.integer({ min: 0, fallback: 0 })),
    ),
  },
  sensitive: [],
  output: readingSchema,
  resource: {
    types: ["Room"],
    locate: async (db, { room }, roomId) => [
      namedResource("Room", room ? (await requireRoom(db, room, "viewer")).id : roomId),
    ],
  },
  describe: ({ room }) => (room ? "Read another room" : "Read this room"),
  async run({ room, blocks, skip = 0 }, { blockId, ...context }) {
    const roomId = room ?? context.roomId;
    const output = await (blocks ? readBlocks(roomId, blockId, skip) : readText(roomId, blockId));
    return { kind: "done", product: new Labelled({ output, summary: output.title }, [{ kind: "room", roomId }]) };
  },
});

export const roomTools: Tool[] = [readRoomTool];
