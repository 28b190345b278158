/** The peer of the rows on long rooms: Tiptap with no Yjs, React or menus. It runs in a browser. */
import { Editor, type JSONContent } from "@tiptap/core";
import { TableKit } from "@tiptap/extension-table";
import { StarterKit } from "@tiptap/starter-kit";

const content = (await (await fetch("/document.json")).json()) as JSONContent;
new Editor({ element: document.querySelector("main"), extensions: [StarterKit, TableKit], content });
