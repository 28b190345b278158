import { EditorState } from "@tiptap/pm/state";
import { ySyncPluginKey } from "@tiptap/y-tiptap";
import { expect, test } from "vitest";
import { roomSchema as schema } from "@/lib/editor/parse-markdown";
import { insertedMentions } from "./inserted-mentions";

const mention = schema.node("personMention", { id: "ann", name: "Ann" });
const state = EditorState.create({
  doc: schema.node("doc", null, schema.node("paragraph", null, schema.text("Hi @a"))),
});
const choose = () => state.tr.delete(4, 6).insert(4, [mention, schema.text(" ")]);

test("a mention that was chosen is reported, and one that came any other way is not", () => {
  expect(insertedMentions(choose())).toEqual([{ personId: "ann", position: 4 }]);
  const others = [
    choose().setMeta("uiEvent", "paste"),
    choose().setMeta("uiEvent", "drop"),
    choose().setMeta(ySyncPluginKey, { isChangeOrigin: true, isUndoRedoOperation: true }),
    state.tr.insert(0, schema.node("paragraph", null, mention)),
  ];
  expect(others.flatMap(insertedMentions)).toEqual([]);
});
