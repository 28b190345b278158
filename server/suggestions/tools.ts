import { z } from "zod";
import { isJustRoom } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import { requireRoom } from "../access/room-access";
import { defineTool, type Product, type Tool, type ToolContext } from "../gate/tool";
import { inWorkspace } from "../platform/database";
import { editSchema, type RequestedEdit } from "./plan-edits";
import { proposeEdits, proposeSealed } from "./propose";

async function propose(edits: RequestedEdit[], context: ToolContext): Promise<Product> {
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
  action: "suggest",
  description:
    "Suggests edits to this room's document, which its editors accept or reject one by one. " +
    "Get the ids of its blocks from read_room with blocks: true. Keep @mentions and {image} markers as they are. " +
    "Once you have read a dataset or another room, what you write can only be added as a sealed block.",
  parameters: z.strictObject({ edits: z.array(editSchema).min(1).max(50) }),
  describe: () => "Suggest edits to this room",
  async run({ edits }, context) {
    await inWorkspace((db) => requireRoom(db, context.roomId, "commenter"));
    const product = await propose(edits, context);
    return { kind: "done", product: new Labelled(product, [{ kind: "room", roomId: context.roomId }]) };
  },
});

export const suggestionTools: Tool[] = [writeRoomTool];
