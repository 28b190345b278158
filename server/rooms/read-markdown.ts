import vm from "node:vm";
import type { Node } from "@tiptap/pm/model";
import { cleanProse } from "@/lib/clean-text";
import { parseMarkdown } from "@/lib/editor/parse-markdown";

const DEADLINE_MS = 1000;

/**
 * Reads what an agent wrote, which never becomes an image, an attachment or a mention. Undefined for Markdown that
 * nests without end, or would hold up the server. A script's timeout is the one way to interrupt work on this thread.
 */
export function readMarkdown(markdown: string, deadlineMs = DEADLINE_MS): Node | undefined {
  const parse = (): Node => parseMarkdown(markdown, { images: false, clean: cleanProse });
  try {
    return vm.runInNewContext("parse()", { parse }, { timeout: deadlineMs }) as Node;
  } catch {
    return undefined;
  }
}
