import type { JSONContent } from "@tiptap/core";
import { type Attrs, Fragment, type Mark, type MarkType, type Node, type NodeType, Schema } from "@tiptap/pm/model";
import { isPlaceholder, sourceOf } from "./unknown-nodes";

/** A mark type that draws nothing. It keeps its name and any attributes, so Yjs is written back as it was. */
function foreignMarkType(schema: Schema, name: string): MarkType {
  const spec = { toDOM: () => ["span", 0] as const };
  const type = new Schema({ nodes: { doc: {}, text: {} }, marks: { foreign: spec } }).marks.foreign;
  const plain = type.create();
  const create = (attrs?: Attrs | null): Mark =>
    Object.assign(Object.create(Object.getPrototypeOf(plain) as object) as Mark, plain, { attrs: { ...attrs } });
  Object.assign(type, { name, create });
  // ProseMirror reads typing back from the page, and looks up the marks around it by name.
  if (!(name in schema.marks)) Object.defineProperty(schema.marks, name, { value: type });
  return type;
}

function originalOf(node: Node): JSONContent {
  if (isPlaceholder(node.type.name)) return sourceOf(node.attrs);
  const json = node.toJSON() as JSONContent;
  return node.childCount > 0 ? { ...json, content: node.children.map(originalOf) } : json;
}

/** Undefined when the children do not fit, even with the parts that the type requires filled in. */
function fit(type: NodeType, attrs: Attrs | null, children: Fragment): Node | undefined {
  // Children are built before their parent, so only now is it known that a placeholder stands in a line. It must stay
  // the same object, by which y-tiptap knows that it has not been edited.
  for (const child of type.inlineContent ? children.content : []) {
    if (isPlaceholder(child.type.name)) Object.assign(child, { type: type.schema.nodes.unknownInline });
  }
  const node = type.isText ? null : type.createAndFill(attrs, children);
  return node && type.validContent(node.content) ? node : undefined;
}

/**
 * y-tiptap builds a document through `schema.node` and `schema.mark`, and when either throws, it deletes that content
 * for everyone. After this they give a stand-in, and the shared document keeps the original.
 */
export function tolerateUnknown(schema: Schema): Schema {
  const strictNode = schema.node.bind(schema);
  const strictMark = schema.mark.bind(schema);
  schema.node = (type, attrs = null, content, marks) => {
    try {
      return strictNode(type, attrs, content, marks);
    } catch (error) {
      const name = typeof type === "string" ? type : type.name;
      const known = schema.nodes[name];
      const children = Fragment.from(content);
      // Such as a list whose last two items were deleted by two people at once. Nothing is lost with it.
      if (known && !known.isLeaf && children.size === 0) throw error;
      const source = JSON.stringify({ type: name, attrs: attrs ?? {}, content: children.content.map(originalOf) });
      try {
        return (known && fit(known, attrs, children)) ?? strictNode("unknownBlock", { source });
      } catch {
        return strictNode("unknownBlock", { source });
      }
    }
  };
  schema.mark = (type, attrs) => {
    try {
      return strictMark(type, attrs);
    } catch {
      return foreignMarkType(schema, typeof type === "string" ? type : type.name).create(attrs);
    }
  };
  return schema;
}
