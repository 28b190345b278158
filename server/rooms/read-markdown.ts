import vm from "node:vm";
import type { Node } from "@tiptap/pm/model";
import { parseMarkdown } from "@/lib/editor/parse-markdown";

const DEADLINE_MS = 5000;

/**
 * Undefined for Markdown that nests without end, or takes too long: thousands of unclosed asterisks would hold up the
 * whole server for minutes. A script's timeout is the one way to interrupt work on this thread.
 */
export function readMarkdown(markdown: string, deadlineMs = DEADLINE_MS): Node | undefined {
  try {
    return vm.runInNewContext("parse()", { parse: () => parseMarkdown(markdown) }, { timeout: deadlineMs }) as Node;
  } catch {
    return undefined;
  }
}
