import { Extension } from "@tiptap/core";
import { Plugin } from "@tiptap/pm/state";

const LONG_BLOCKS = 300;

/** Marks a long document, in which the style sheet has the browser skip the text that is out of sight. */
export const LongRooms = Extension.create({
  name: "longRooms",
  addProseMirrorPlugins: () => [
    new Plugin({ props: { attributes: ({ doc }) => ({ "data-long": String(doc.childCount > LONG_BLOCKS) }) } }),
  ],
});
