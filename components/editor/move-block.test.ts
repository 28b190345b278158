import { EditorState, TextSelection } from "@tiptap/pm/state";
import { expect, test } from "vitest";
import { parseMarkdown } from "../../lib/editor/parse-markdown";
import { moveBlock } from "./move-block";

/** The caret is in the word "me". */
function moved(markdown: string, direction: "up" | "down") {
  const doc = parseMarkdown(markdown);
  let at = 0;
  doc.descendants((node, position) => void (node.text === "me" && (at = position + 1)));
  let state = EditorState.create({ doc, selection: TextSelection.create(doc, at) });
  moveBlock(direction)(state, (tr) => (state = state.apply(tr)));
  expect(state.selection.$from.parent.textContent).toBe("me");
  return state.doc.toJSON();
}

test.each([
  ["a\n\n# me\n\nb", "# me\n\na\n\nb"],
  ["- a\n- me\n  - child\n- b", "- me\n  - child\n- a\n- b"],
  ["- [ ] top\n  - [x] a\n  - [ ] me", "- [ ] top\n  - [ ] me\n  - [x] a"],
  ["a\n\n> [!TIP]\n> me", "> [!TIP]\n> me\n\na"],
  ["> a\n>\n> me", "> me\n>\n> a"],
  ["|h|i|\n|-|-|\n|a|b|\n|c|me|", "|h|i|\n|-|-|\n|c|me|\n|a|b|"],
])("%j moves up, and back down", (before, after) => {
  expect(moved(before, "up")).toEqual(parseMarkdown(after).toJSON());
  expect(moved(after, "down")).toEqual(parseMarkdown(before).toJSON());
});

test.each(["me\n\na", "a\n\n- me\n- b", "|h|\n|-|\n|me|", "- a\n\n  > me"])("%j cannot move up", (markdown) => {
  expect(moved(markdown, "up")).toEqual(parseMarkdown(markdown).toJSON());
});
