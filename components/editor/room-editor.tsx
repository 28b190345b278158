import type { HocuspocusProvider } from "@hocuspocus/provider";
import "./prose.css";
import "./editor.css";
import { useQueryClient } from "@tanstack/react-query";
import type { Editor } from "@tiptap/core";
import { Collaboration } from "@tiptap/extension-collaboration";
import { Placeholder } from "@tiptap/extensions";
import { EditorContent, ReactNodeViewRenderer, useEditor } from "@tiptap/react";
import { type ReactNode, useEffect, useState } from "react";
import { SealedBlock } from "@/lib/editor/agent-nodes";
import { keepUnknown } from "@/lib/editor/keep-unknown";
import { BODY_FIELD, schemaExtensions } from "@/lib/editor/schema";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { BlockNode } from "../blocks/block-node";
import { CommentHighlights } from "../comments/highlights";
import { VisibleLiveBlock } from "../live-blocks/live-block-node";
import { useWorkspace } from "../shell/workspace-context";
import { agentMenu } from "./agent-menu";
import { type Agent, askAgent } from "./ask-agent";
import { carets } from "./carets";
import { SelectionToolbar } from "./selection-toolbar";
import { SlashMenu } from "./slash-menu";

// A block keeps its events to itself, so that its text can be selected and its forms typed in.
const VisibleBlock = SealedBlock.extend({
  addNodeView: () => ReactNodeViewRenderer(BlockNode, { className: "plain", stopEvent: () => true }),
});

const editorProps = {
  attributes: { class: "prose", role: "textbox", "aria-multiline": "true", "aria-label": "Document" },
  scrollMargin: 96,
  scrollThreshold: 64,
};

function writeAtEnd(editor: Editor): void {
  const { lastChild, content } = editor.state.doc;
  if (lastChild?.type.name !== "paragraph") editor.commands.insertContentAt(content.size, { type: "paragraph" });
  editor.commands.focus("end");
}

interface Props {
  roomId: string;
  session: { provider: HocuspocusProvider; whenSaved: () => Promise<void> };
  editable: boolean;
  onEditor: (editor: Editor) => void;
}

export function RoomEditor({ roomId, session, editable, onEditor }: Props): ReactNode {
  const trpc = useTRPC();
  const client = useTRPCClient();
  const queryClient = useQueryClient();
  const { me } = useWorkspace();
  const [extensions] = useState(() => {
    const agents = (): Agent[] => queryClient.getQueryData(trpc.agents.list.queryKey()) ?? [];
    return [
      ...schemaExtensions(VisibleBlock).map((each) => (each.name === "liveBlock" ? VisibleLiveBlock : each)),
      Collaboration.configure({ document: session.provider.document, field: BODY_FIELD }),
      keepUnknown(session.provider.document.getXmlFragment(BODY_FIELD)),
      carets(session.provider, { id: me.id, name: me.name }),
      Placeholder.configure({
        placeholder: ({ node }) =>
          node.type.name === "paragraph" ? "Write, or type @ for an agent, / for blocks" : "",
      }),
      CommentHighlights,
      SlashMenu,
      agentMenu(agents),
      askAgent({
        agents,
        async startRun(run) {
          // The server must have the block before a quick run comes to fill it.
          await session.whenSaved();
          await client.runs.start.mutate({ roomId, ...run });
        },
      }),
    ];
  });
  const editor = useEditor({ extensions, editable, editorProps, immediatelyRender: true });
  useEffect(() => editor.setEditable(editable), [editor, editable]);
  useEffect(() => onEditor(editor), [editor, onEditor]);
  return (
    <>
      <EditorContent editor={editor} />
      <SelectionToolbar editor={editor} />
      <div
        aria-hidden
        className={editable ? "h-[40vh] cursor-text" : "h-20"}
        onClick={() => editable && writeAtEnd(editor)}
      />
    </>
  );
}
