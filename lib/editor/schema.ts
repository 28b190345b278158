import type { AnyExtension } from "@tiptap/core";
import { Code } from "@tiptap/extension-code";
import { TaskItem, TaskList } from "@tiptap/extension-list";
import { TableKit } from "@tiptap/extension-table";
import { StarterKit } from "@tiptap/starter-kit";
import { AgentMention, AgentReply, LiveBlock, SealedBlock } from "./agent-nodes";
import { Callout } from "./callout";
import { Attachment, Image } from "./file-nodes";
import { isAllowedLink } from "./links";
import { PersonMention } from "./person-mention";
import { UnknownBlock, UnknownInline } from "./unknown-nodes";

/** The name of the Yjs fragment that holds a room's text. */
export const BODY_FIELD = "default";

/** A block runs right to left when its first words do. Lines get theirs from CSS, since `auto` skips a child with a `dir`. */
const followsText = { HTMLAttributes: { dir: "auto" } };

/** The one schema of the server and the browser. The browser passes the sealed block with its view added. */
export function schemaExtensions(sealedBlock: AnyExtension = SealedBlock): AnyExtension[] {
  return [
    StarterKit.configure({
      // Yjs keeps the history, so that undo takes back only one's own edits.
      undoRedo: false,
      // Every open browser would add a last paragraph of its own.
      trailingNode: false,
      // Markdown has none.
      underline: false,
      code: false,
      link: { isAllowedUri: isAllowedLink, defaultProtocol: "https", markdownLinks: true, openOnClick: false },
      dropcursor: { color: "var(--color-accent)", width: 2 },
      blockquote: followsText,
      bulletList: followsText,
      orderedList: followsText,
    }),
    // As in Markdown, code can be a link or be bold.
    Code.extend({ excludes: "code" }),
    TaskList.configure(followsText),
    // The box's label comes first in the item, so English words in it would set the list's direction.
    TaskItem.configure({ nested: true, a11y: { checkboxLabel: ({ textContent }) => textContent || "Empty task" } }),
    TableKit.configure({ table: { renderWrapper: true, ...followsText } }),
    Callout,
    Image,
    Attachment,
    PersonMention,
    sealedBlock,
    LiveBlock,
    AgentMention,
    AgentReply,
    UnknownBlock,
    UnknownInline,
  ];
}
