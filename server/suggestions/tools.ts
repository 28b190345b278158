import { z } from "zod";
import { isJustRoom } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { requireRoom } from "../access/room-access";
import { param } from "../gate/contract/parameters";
import { namedResource } from "../gate/contract/resources";
import { defineTool, type Tool } from "../gate/define-tool";
import type { Product, ToolContext } from "../gate/tool-result";
import { inWorkspace } from "../platform/database";
import { editSchema, type RequestedEdit } from "./plan-edits";
import { proposeEdits, proposeSealed } from "./propose";

const outputSchema = z.object({ suggested: z.int(), sealed: z.boolean(), note: z.string() });

async function propose(edits: RequestedEdit[], context: ToolContext): Promise<Product<z.infer<typeof outputSchema>>> {
  if (isJustRoom(context.label, context.roomId)) {
    const suggested = await proposeEdits(edits, context);
    const note = suggested > 0 ? "The document changes only when an editor accepts." : "The edits change nothing.";
    const summary = `${suggested} ${suggested === 1 ? "suggestion" : "suggestions"}`;
    return { output: { suggested, sealed: false, note }, summary };
  }
  await proposeSealed(edits, context);
  const note =
    "This run has read what not everyone in the room may see, so it cannot change the text. " +
    "What you wrote is suggested as one sealed block. Tell the person so.";
  return { output: { suggested: 1, sealed: true, note }, summary: "Suggested as a sealed block" };
}

const writeRoomTool = defineTool({
  name: "write_room",
  version: 1,
  action: "suggest",
  risk: "medium",
  idempotent: true,
  description:
    "Suggests edits to this room's document, which its editors accept or reject one by one. " +
    "Get the ids of its blocks from read_room with blocks: true. Keep @mentions and {image} markers as they are. " +
    "Once you have read a dataset or another room, what you write can only be added as a sealed block.",
  parameters: { edits: param.structure(z.array(editSchema).min(1).max(50), ["markdown"]) },
  sensitive: ["edits"],
  output: outputSchema,
  resource: { types: ["Room"], locate: (_db, _args, roomId) => [namedResource("Room", roomId)] },
  describe: () => "Suggest edits to this room",
  async run({ edits }, context) {
    await inWorkspace((db) => requireRoom(db, context.roomId, "commenter"));
    const product = await propose(edits, context);
    return { kind: "done", product: new Labelled(product, [{ kind: "room", roomId: context.roomId }]) };
  },
});

export const suggestionTools: Tool[] = [writeRoomTool];
