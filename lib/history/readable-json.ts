import type { JSONContent } from "@tiptap/core";
import type { NodeType, Schema } from "@tiptap/pm/model";
import { isPlaceholder, sourceOf, wordsIn } from "../editor/unknown-nodes";
import { toJson, type Tree } from "../editor/tree";

function knownContent(schema: Schema, nodes: JSONContent[], parent: NodeType): JSONContent[] {
  return nodes.flatMap((node): JSONContent[] => {
    const type = schema.nodes[node.type ?? ""];
    if (
      type &&
      !isPlaceholder(type.name) &&
      type.isInline === parent.inlineContent &&
      !(type.isLeaf && node.content?.length)
    ) {
      if (type.isText) return [{ ...node, marks: node.marks?.filter((mark) => mark.type in schema.marks) }];
      return [{ ...node, content: node.content && knownContent(schema, node.content, type) }];
    }
    const source = isPlaceholder(node.type) ? sourceOf(node.attrs) : node;
    const lines = (wordsIn(source) || `[${source.type ?? "unknown"}]`).split("\n").filter(Boolean);
    if (parent.inlineContent) return [{ type: "text", text: lines.join(" ") }];
    const paragraphs = lines.map((text) => ({ type: "paragraph", content: [{ type: "text", text }] }));
    const wrappers = parent.contentMatch.findWrapping(schema.nodes.paragraph as NodeType) ?? [];
    return wrappers.reduceRight<JSONContent[]>((content, { name }) => [{ type: name, content }], paragraphs);
  });
}

/** For readers that know only the schema: what it lacks, or has in no such place, becomes its plain words. */
export function readableJson(schema: Schema, trees: Tree[]): JSONContent {
  return { type: "doc", content: knownContent(schema, toJson(trees), schema.topNodeType) };
}
