import type { AnyExtension } from "@tiptap/core";
import { MarkdownManager } from "@tiptap/markdown";
import { schemaExtensions } from "./schema";

/** Reads plain GitHub Markdown. Tiptap's own tokenizers scan the rest of the text at each block, in quadratic time. */
export function markdownManager(additions: AnyExtension[]): MarkdownManager {
  const manager = new MarkdownManager({ extensions: [...schemaExtensions(), ...additions] });
  manager.instance.setOptions({ extensions: null });
  return manager;
}
