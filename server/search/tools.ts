import { z } from "zod";
import { Labelled } from "@/lib/labels/labelled";
import { roomsOpenTo } from "../access/room-access";
import { param } from "../gate/contract/parameters";
import { WORKSPACE } from "../gate/contract/resources";
import { defineTool, type Tool } from "../gate/define-tool";
import type { ToolContext } from "../gate/tool-result";
import { inWorkspace } from "../platform/database";
import type { Prisma } from "../platform/generated/client";
import { search } from "./search";

/**
 * A label can name the rooms that matched, but not that the others did not. So a run that others can read searches only
 * the rooms that all of its room's people can open.
 */
async function roomsToSearch({ roomId, label }: ToolContext): Promise<Prisma.RoomWhereInput> {
  if (label.some(({ kind }) => kind === "person")) return {};
  const room = await inWorkspace((db) =>
    db.room.findUniqueOrThrow({ where: { id: roomId }, include: { shares: true } }),
  );
  if (room.everyoneRole) return { everyoneRole: { not: null } };
  return { AND: [room.ownerId, ...room.shares.map(({ personId }) => personId)].map(roomsOpenTo) };
}

const searchTool = defineTool({
  name: "search",
  version: 1,
  action: "read",
  risk: "low",
  idempotent: true,
  description:
    "Finds words in the text of the rooms that everyone in this one can open. All words must occur, and quotes make a phrase. " +
    "It does not look inside sealed blocks.",
  parameters: { text: param.text(200) },
  sensitive: ["text"],
  output: z.object({ results: z.array(z.object({ roomId: z.string(), title: z.string(), snippet: z.string() })) }),
  // The gate puts each room that matched to the policy afterwards.
  resource: { types: ["Workspace", "Room"], locate: () => [WORKSPACE] },
  describe: ({ text }) => `Search for ${text}`,
  async run({ text }, context) {
    const hits = await search(text, { within: await roomsToSearch(context), inBlocks: false });
    const output = { results: hits.map(({ roomId, title, snippet }) => ({ roomId, title, snippet })) };
    const summary = `${hits.length} ${hits.length === 1 ? "room" : "rooms"}`;
    return {
      kind: "done",
      product: new Labelled(
        { output, summary },
        hits.map(({ roomId }) => ({ kind: "room", roomId })),
      ),
    };
  },
});

export const searchTools: Tool[] = [searchTool];
