import "./comments.css";
import { useQuery } from "@tanstack/react-query";
import type { Editor } from "@tiptap/core";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { toast } from "sonner";
import { allows } from "@/lib/room-roles";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { useDocumentMentions } from "./use-document-mentions";
import { useRoom } from "../room-state/room-context";
import { type CommentThread, commentStore, useCommentState } from "./comment-state";
import { revealThread } from "./reveal";
import { startComment } from "./start-comment";
import { trackAnchors, type Tracked } from "./track-anchors";

function useTracker(editor: Editor): void {
  const client = useTRPCClient();
  const { room, session } = useRoom();
  useEffect(() => {
    const store = commentStore(session);
    const tracker = trackAnchors(editor, {
      onSettled(order, goneIds) {
        const known = store.get();
        if (String(order) !== String(known.order) || String(goneIds) !== String(known.goneIds))
          store.set({ order, goneIds });
      },
      async onMoved(moved) {
        const moves = moved.flatMap(({ id, anchor }) => (id === store.get().draft?.id ? [] : { threadId: id, anchor }));
        if (moves.length === 0) return;
        await session.whenSaved();
        await client.comments.move.mutate({ roomId: room.id, moves });
      },
    });
    store.set({ tracker });
    return () => tracker.stop();
  }, [editor, session, client, room.id]);
}

function useHighlights(threads: CommentThread[] | undefined): void {
  const [{ tracker, active, draft }] = useCommentState();
  const isOpen = useRoom().panel === "comments";
  useEffect(() => {
    const anchors = (threads ?? []).flatMap(({ id, anchor, resolved }): Tracked[] => {
      const look = isOpen && id === active?.id ? "active" : resolved ? "hidden" : "plain";
      return anchor ? [{ id, anchor, look }] : [];
    });
    if (draft?.on)
      anchors.push({ id: draft.id, anchor: { ...draft.on.anchor, clue: null }, look: isOpen ? "active" : "hidden" });
    tracker?.track(anchors);
  }, [tracker, threads, active?.id, draft, isOpen]);
}

/** A click on a highlight, and the keyboard's shortcut. */
function useWaysIn(editor: Editor): void {
  const room = useRoom();
  const [{ tracker, draft }, store] = useCommentState();
  const openAt = (position: number, focus: boolean): boolean => {
    const [narrowest] = (tracker?.ranges() ?? [])
      .filter(({ id, from, to, look }) => look !== "hidden" && id !== draft?.id && from <= position && position <= to)
      .sort((a, b) => Number(a.to === position) - Number(b.to === position) || a.to - a.from - (b.to - b.from));
    if (!narrowest) return false;
    store.set({ active: { id: narrowest.id, focus } });
    room.showPanel("comments");
    return true;
  };
  const onClick = useEffectEvent(({ target }: MouseEvent) => {
    const highlight = target instanceof Element && target.closest(".comment-plain, .comment-active");
    if (highlight && getSelection()?.isCollapsed !== false) openAt(editor.view.posAtDOM(highlight, 0), false);
  });
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    // AltGr reports itself as Ctrl and Alt, and with M it types µ on some layouts.
    const isHeld = event.altKey && (event.metaKey || (event.ctrlKey && event.key !== "µ"));
    if (!isHeld || (event.key !== "m" && event.code !== "KeyM")) return;
    event.preventDefault();
    const { empty, head } = editor.state.selection;
    if (empty && editor.isFocused && openAt(head, true)) return;
    if (allows(room.room.access, "commenter")) startComment(room);
    else room.showPanel("comments");
  });
  useEffect(() => {
    if (editor.isDestroyed) return;
    const { dom } = editor.view;
    dom.addEventListener("click", onClick);
    addEventListener("keydown", onKeyDown);
    return () => {
      dom.removeEventListener("click", onClick);
      removeEventListener("keydown", onKeyDown);
    };
  }, [editor]);
}

/** Follows `?comment=THREAD`, once. A list from an earlier visit may lack the thread, so it waits for a fresh one. */
function useLinkedThread(editor: Editor, fresh: CommentThread[] | undefined): void {
  const linked = useSearchParams().get("comment");
  const { showPanel } = useRoom();
  const [{ tracker }, store] = useCommentState();
  const followed = useRef<string>(null);
  useEffect(() => {
    if (!linked || !fresh || !tracker || followed.current === linked) return;
    followed.current = linked;
    if (!fresh.some(({ id }) => id === linked)) return void toast.error("That comment has been deleted.");
    store.set({ active: { id: linked } });
    showPanel("comments");
    revealThread(editor, tracker, linked);
  }, [linked, fresh, tracker, editor, store, showPanel]);
}

/** What comments and mentions do in the document itself, whether or not their panel is open. */
export function CommentLayer({ editor }: { editor: Editor }): ReactNode {
  const { data: threads, isFetching } = useQuery(useTRPC().comments.list.queryOptions({ roomId: useRoom().room.id }));
  useTracker(editor);
  useHighlights(threads);
  useWaysIn(editor);
  useLinkedThread(editor, isFetching ? undefined : threads);
  useDocumentMentions(editor);
  return null;
}
