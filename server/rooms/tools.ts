import { z } from "zod";
import { placeholderMarkdown } from "@/lib/blocks/block-markdown";
import { Labelled } from "@/lib/labels/labelled";
import { defineTool, type Tool } from "../gate/tool";
import { roomMarkdown } from "./blocks/export-room";

const MAX_CHARACTERS = 100_000;

const readRoomTool = defineTool({
  name: "read_room",
  action: "read",
  description: "Reads a room's document as Markdown. Sealed blocks and live blocks appear as placeholders.",
  parameters: z.strictObject({
    room: z
      .string()
      .max(100)
      .optional()
      .describe("Another room's id, the last part of its address. Leave out for this room"),
  }),
  describe: ({ room }) => (room ? "Read another room" : "Read this room"),
  async run({ room }, context) {
    const roomId = room ?? context.roomId;
    // Even a block that the person can open stays shut, since reading it would raise the run's label unasked.
    const { title, markdown } = await roomMarkdown(roomId, (view) =>
      view?.id === context.blockId ? "" : `${placeholderMarkdown(view)}${view ? ` Its id is ${view.id}.` : ""}`,
    );
    const output = { title, markdown: markdown.slice(0, MAX_CHARACTERS), truncated: markdown.length > MAX_CHARACTERS };
    return { kind: "done", product: new Labelled({ output, summary: title }, [{ kind: "room", roomId }]) };
  },
});

export const roomTools: Tool[] = [readRoomTool];
