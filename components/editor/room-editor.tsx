import type { HocuspocusProvider } from "@hocuspocus/provider";
import "../ui/prose.css";
import "./editor.css";
import "./nodes.css";
import { useQuery, useQueryClient } from "@tanstack/react-query";
import type { Editor } from "@tiptap/core";
import { Placeholder } from "@tiptap/extensions";
import { EditorContent, ReactNodeViewRenderer, useEditor } from "@tiptap/react";
import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useState } from "react";
import { SealedBlock } from "@/lib/editor/agent-nodes";
import { keepUnknown } from "@/lib/editor/keep-unknown";
import { BODY_FIELD, schemaExtensions } from "@/lib/editor/schema";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { BlockNode } from "../blocks/block-node";
import { CommentHighlights } from "../comments/highlights";
import { VisibleLiveBlock } from "../live-blocks/live-block-node";
import { useWorkspace } from "../workspace/workspace-context";
import { loadOverlays } from "../ui/overlays";
import { type Agent, askAgent } from "./ask-agent";
import { carets } from "./carets";
import { HighlightCode } from "./code/highlight-code";
import { roomFiles } from "./files/room-files";
import { showHeading } from "./headings";
import { LongRooms } from "./long-rooms";
import { mentionMenu } from "./mention-menu";
import { PasteMarkdown } from "./paste-markdown";
import { sharedDocument } from "./shared-document";
import { SlashMenu } from "./slash-menu";
import { WritingKeys } from "./writing-keys";

// A connection that drops before these arrive must not take the document with it.
const WritingTools = dynamic(
  async () => (await import("./tools/writing-tools").catch(() => undefined))?.WritingTools ?? (() => null),
  { ssr: false },
);

// A block keeps its events to itself, so that its text can be selected and its forms typed in.
const VisibleBlock = SealedBlock.extend({
  addNodeView: () => ReactNodeViewRenderer(BlockNode, { className: "plain", stopEvent: () => true }),
});

const editorProps = {
  attributes: { class: "prose", role: "textbox", "aria-multiline": "true", "aria-label": "Document" },
  scrollMargin: 96,
  scrollThreshold: 64,
};

/** The other rules would find bold and italic in text that was pasted as plain. */
const enablePasteRules = ["link"];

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
  const { me, workspace } = useWorkspace();
  useQuery(trpc.members.list.queryOptions(undefined, { enabled: editable }));
  const [extensions] = useState(() => {
    const agents = (): Agent[] => queryClient.getQueryData(trpc.agents.list.queryKey()) ?? [];
    return [
      ...schemaExtensions(VisibleBlock).map((each) => (each.name === "liveBlock" ? VisibleLiveBlock : each)),
      ...sharedDocument(session.provider.document),
      keepUnknown(session.provider.document.getXmlFragment(BODY_FIELD)),
      carets(session.provider, { id: me.id, name: me.name }),
      Placeholder.configure({
        placeholder: ({ node }) =>
          node.type.name === "paragraph" ? "Write, or type @ for an agent or a person, / for blocks" : "",
      }),
      CommentHighlights,
      SlashMenu,
      WritingKeys,
      PasteMarkdown,
      HighlightCode,
      LongRooms,
      roomFiles({ workspace: workspace.slug, roomId }, (addresses) => client.files.adopt.mutate({ roomId, addresses })),
      mentionMenu({
        agents,
        people: () => queryClient.getQueryData(trpc.members.list.queryKey()) ?? [],
        subscribe: (onChange) =>
          queryClient.getQueryCache().subscribe((event) => {
            if (event.type === "updated" && event.action.type === "success") onChange();
          }),
      }),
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
  const editor = useEditor({ extensions, editable, editorProps, enablePasteRules, immediatelyRender: true });
  useEffect(() => editor.setEditable(editable), [editor, editable]);
  // What builds on the editor fetches its code only once the document is there to be typed in.
  const [isShown, setIsShown] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => {
      loadOverlays();
      setIsShown(true);
      onEditor(editor);
    });
    return () => clearTimeout(timer);
  }, [editor, onEditor]);
  useEffect(() => void showHeading(editor, location.hash), [editor]);
  return (
    <div data-editor-frame className="relative">
      <EditorContent editor={editor} />
      {isShown && <WritingTools editor={editor} editable={editable} />}
      <div
        aria-hidden
        className={editable ? "h-[40vh] cursor-text print:hidden" : "h-20 print:hidden"}
        onClick={() => editable && writeAtEnd(editor)}
      />
    </div>
  );
}
