import type { Editor } from "@tiptap/core";
import { useEffect, useSyncExternalStore } from "react";
import { currentSought, onSeek, seek } from "../workspace/sought-text";

const LOOK_EVERY_MS = 100;
/** A sealed block's content comes after the document. */
const GIVE_UP_MS = 5000;

function elementWith(root: Element, words: string): Element | null {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode())
    if (walker.currentNode.textContent?.includes(words)) return walker.currentNode.parentElement;
  return null;
}

/** Shows the place that a search result led to. */
export function useScrollToSought(roomId: string, editor: Editor | null): void {
  const sought = useSyncExternalStore(onSeek, currentSought);
  useEffect(() => {
    if (!editor || sought?.roomId !== roomId) return;
    const until = Date.now() + GIVE_UP_MS;
    const timer = setInterval(() => {
      const found = editor.isDestroyed ? null : elementWith(editor.view.dom, sought.words);
      found?.scrollIntoView({ block: "center" });
      found?.animate(
        { backgroundColor: ["var(--color-accent-soft)", "transparent"] },
        { duration: 2000, easing: "ease-in" },
      );
      if (found || Date.now() > until) seek(undefined);
    }, LOOK_EVERY_MS);
    return () => clearInterval(timer);
  }, [editor, roomId, sought]);
}
