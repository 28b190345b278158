import vm from "node:vm";
import type { Node } from "@tiptap/pm/model";
import { parseMarkdown, type ParseOptions } from "@/lib/editor/parse-markdown";
import { CarrelError } from "@/lib/errors";

const DEADLINE_MS = 2000;

/**
 * The parser's own limits keep it quick. The deadline is for a slow case that nobody has found yet, which would hold
 * up the whole server: a script's timeout is the one way to interrupt work on this thread.
 */
function parseInTime(markdown: string, options: ParseOptions, timeout: number): Node {
  try {
    return vm.runInNewContext("parse()", { parse: () => parseMarkdown(markdown, options) }, { timeout }) as Node;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw cause;
    throw new CarrelError("too_large", "That Markdown takes too long to read. Split it into several files.", { cause });
  }
}

/** Reads a file that a person brings, images and all. Refuses one that is too deep, too large or too slow. */
export function readMarkdownFile(markdown: string): Node {
  return parseInTime(markdown, { images: true }, DEADLINE_MS);
}

/** Reads what an agent wrote, which never becomes an image, an attachment or a mention. Undefined when it cannot be read. */
export function readMarkdown(markdown: string, deadlineMs = DEADLINE_MS): Node | undefined {
  try {
    return parseInTime(markdown, { images: false }, deadlineMs);
  } catch {
    return undefined;
  }
}
