import { z } from "zod";
import { contentMarkdown } from "@/lib/blocks/block-markdown";
import { CarrelError } from "@/lib/errors";
import { covers } from "@/lib/labels/label";
import { destinationCovers } from "../../access/allowances";
import { clearanceFor } from "../../access/clearance";
import { described, param } from "../../gate/contract/parameters";
import { resourcesOf } from "../../gate/contract/resources";
import { defineTool, type Tool } from "../../gate/define-tool";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { requireBlock, type StoredBlock } from "./block-store";

const MAX_CHARACTERS = 100_000;

async function coveredBlock(db: Db, id: string): Promise<StoredBlock> {
  const block = await requireBlock(db, id, "viewer");
  const { label } = block.content;
  if (covers(await clearanceFor(db, currentMember().personId, [label]), label)) return block;
  throw new CarrelError("access_denied", "That block is sealed to the person who asked.");
}

const openBlockTool = defineTool({
  name: "open_block",
  version: 1,
  action: "read",
  risk: "low",
  idempotent: true,
  description:
    "Reads a sealed block that read_room showed as a placeholder. Your answer is then sealed for everyone who cannot see that block, " +
    "so open one only when the question needs it.",
  parameters: { block: described("The id in its placeholder", param.string(100)) },
  sensitive: [],
  output: z.object({ markdown: z.string(), truncated: z.boolean() }),
  resource: {
    types: ["Room", "Dataset"],
    locate: async (db, { block }) => resourcesOf(db, (await coveredBlock(db, block)).content.label),
  },
  describe: () => "Open a sealed block",
  run: ({ block: id }, { destination }) =>
    inWorkspace(async (db) => {
      const { content, byline } = await coveredBlock(db, id);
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
