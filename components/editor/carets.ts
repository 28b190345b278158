import type { HocuspocusProvider } from "@hocuspocus/provider";
import type { AnyExtension } from "@tiptap/core";
import { CollaborationCaret } from "@tiptap/extension-collaboration-caret";
import type { Presence } from "@/lib/editor/room-socket";
import { personColour } from "../ui/person-colour";

export function carets(provider: HocuspocusProvider, me: Presence): AnyExtension {
  return CollaborationCaret.configure({
    provider,
    user: me,
    render({ id, name }: Presence) {
      const caret = document.createElement("span");
      // Drawn from an attribute, so that the name is no part of the text that is copied or read aloud.
      caret.dataset.caret = name;
      caret.style.setProperty("--person", personColour(id));
      return caret;
    },
    selectionRender: ({ id }: Presence) => ({ style: `background-color: ${personColour(id)}33` }),
  });
}
