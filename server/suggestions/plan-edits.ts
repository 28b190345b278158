import type { Node } from "@tiptap/pm/model";
import type * as Y from "yjs";
import { z } from "zod";
import { roomSchema } from "@/lib/editor/parse-markdown";
import { CarrelError } from "@/lib/errors";
import { markdownFor } from "@/lib/suggestions/agent-text";
import { isFixed } from "@/lib/suggestions/change";
import { spanOf } from "@/lib/suggestions/span";
import type { Edit, Span } from "@/lib/suggestions/suggestion";
import { readBlock } from "@/lib/suggestions/y-blocks";
import { addressOf, blockNames } from "../rooms/block-addresses";
import { mergeInto } from "./apply-suggestion";
import { agentTextReader, toJSON } from "./read-agent-text";
import { restoreHidden } from "./restore-hidden";

export const editSchema = z.strictObject({
  action: z.enum(["replace", "delete", "insert_before", "insert_after", "append"]),
  blocks: z
    .array(z.string().max(40))
    .max(200)
    .optional()
    .describe("Ids from read_room with blocks: true, of one block or of neighbours. Leave out to append"),
  markdown: z.string().max(20_000).optional().describe("The whole new text. Leave out to delete"),
});
export type RequestedEdit = z.infer<typeof editSchema>;

export interface PlannedEdit {
  requested: RequestedEdit;
  span: Span;
  edit: Edit;
}

interface Target {
  index: number;
  node: Node;
  /** Its text as the agent read it, with what was cleaned from that, if that is known. */
  seen: string | undefined;
}

const READ_AGAIN = "Call read_room with blocks: true, and use the ids that it gives.";

function refuse(reason: string): never {
  throw new CarrelError("invalid_input", reason);
}

/** Texts that go into the same gap make one suggestion, so they keep their order whichever way they are accepted. */
function joinInsertions(edits: RequestedEdit[]): (RequestedEdit & { number: number })[] {
  const joined: (RequestedEdit & { number: number })[] = [];
  for (const [index, edit] of edits.entries()) {
    const { action, blocks = [], markdown = "" } = edit;
    const isInsertion = action !== "replace" && action !== "delete";
    const same =
      isInsertion && joined.find((each) => each.action === action && String(each.blocks ?? []) === String(blocks));
    if (same) same.markdown = `${same.markdown ?? ""}\n\n${markdown}`;
    else joined.push({ ...edit, number: index + 1 });
  }
  return joined;
}

/** Throws, naming the edit, unless every one applies now. `seen` is the Markdown that the run was shown, by address. */
export function planEdits(body: Y.XmlFragment, edits: RequestedEdit[], seen: Map<string, string>): PlannedEdit[] {
  const [names, read] = [blockNames(body), agentTextReader()];

  function find(address: string): Target {
    const [name = ""] = address.split("-");
    const index = names.indexOf(name);
    const node = index < 0 ? undefined : readBlock(roomSchema, body.get(index));
    if (!node) refuse(`This room has no block "${address}" now. ${READ_AGAIN}`);
    const markdown = markdownFor([node]);
    if (addressOf(name, markdown) === address) return { index, node, seen: markdown };
    const earlier = seen.get(address);
    return { index, node, seen: earlier && restoreHidden(earlier, markdown) };
  }

  function plan({ action, blocks = [], markdown = "" }: RequestedEdit): { span: Span; edit: Edit } {
    if (action !== "delete" && markdown.trim() === "") refuse("It has no markdown.");
    if (action === "append") return { span: null, edit: { base: [], proposed: toJSON(read(markdown, [])) } };
    const targets = [...new Set(blocks)].map(find).sort((a, b) => a.index - b.index);
    const [first, last] = [targets[0], targets.at(-1)];
    if (!first || !last) refuse(`It names no block. ${READ_AGAIN}`);
    if (action === "insert_before" || action === "insert_after") {
      const [{ index, node }, added] = [action === "insert_before" ? first : last, read(markdown, [])];
      const proposed = action === "insert_before" ? [...added, node] : [node, ...added];
      return { span: spanOf(body, index, index + 1), edit: { base: toJSON([node]), proposed: toJSON(proposed) } };
    }
    const texts = targets.filter(({ node }) => !isFixed(node));
    if (texts.length === 0) refuse("A fixed block cannot be changed or removed.");
    const original = texts.map(({ node }) => node);
    const base = texts.flatMap(({ node, seen }) =>
      read(seen ?? refuse(`The block has changed. ${READ_AGAIN}`), [node]),
    );
    const shown = texts.map(({ seen }) => seen).join("\n\n");
    const proposed = action === "delete" ? [] : read(restoreHidden(markdown, shown), original);
    return {
      span: spanOf(body, first.index, last.index + 1),
      edit: { base: toJSON(base), proposed: toJSON(proposed) },
    };
  }

  return joinInsertions(edits).flatMap(({ number, ...requested }) => {
    try {
      const { span, edit } = plan(requested);
      const merge = mergeInto(body, span, edit);
      if (!("obstacle" in merge)) return { requested, span, edit };
      return merge.obstacle === "done" ? [] : refuse(`Someone has changed the same words meanwhile. ${READ_AGAIN}`);
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
      return refuse(`Nothing was suggested, because of edit ${number}. ${error.message}`);
    }
  });
}
