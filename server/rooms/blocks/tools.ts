import { z } from "zod";
import { contentMarkdown } from "@/lib/blocks/block-markdown";
import { CarrelError } from "@/lib/errors";
import { covers } from "@/lib/labels/label";
import { destinationCovers } from "../../access/allowances";
import { clearanceFor } from "../../access/clearance";
import { defineTool, type Tool } from "../../gate/tool";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { requireBlock } from "./block-store";

const MAX_CHARACTERS = 100_000;

const openBlockTool = defineTool({
  name: "open_block",
  action: "read",
  description:
    "Reads a sealed block that read_room showed as a placeholder. Your answer is then sealed for everyone who cannot see that block, " +
    "so open one only when the question needs it.",
  parameters: z.strictObject({ block: z.string().max(100).describe("The id in its placeholder") }),
  describe: () => "Open a sealed block",
  run: ({ block: id }, { destination }) =>
    inWorkspace(async (db) => {
      const { content, byline } = await requireBlock(db, id, "viewer");
      if (!covers(await clearanceFor(db, currentMember().personId, [content.label]), content.label)) {
        throw new CarrelError("access_denied", "That block is sealed to the person who asked.");
      }
      if (!(await destinationCovers(db, destination, content.label))) {
        throw new CarrelError("access_denied", "That block draws on data that is not allowed for this agent's model.");
      }
      const product = content.map(contentMarkdown).map((markdown) => ({
        output: { markdown: markdown.slice(0, MAX_CHARACTERS), truncated: markdown.length > MAX_CHARACTERS },
        summary: `By ${byline.agent} for ${byline.personName}`,
      }));
      return { kind: "done", product };
    }),
});

export const blockTools: Tool[] = [openBlockTool];
