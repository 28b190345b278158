import { useSyncExternalStore } from "react";
import type { Anchor } from "@/lib/comments/anchor";
import type { Outputs } from "@/server/api/router";
import { useRoom } from "../room-state/room-context";
import type { RoomSession } from "../room-state/room-session";
import type { AnchorTracker } from "./track-anchors";

export type CommentThread = Outputs["comments"]["list"][number];
export type Comment = CommentThread["comments"][number];

export interface CommentState {
  /** The thread in view. A new object asks the panel to bring it into view again, and `focus` to move the focus there. */
  active: { id: string; focus?: boolean } | null;
  /** The thread that is being started. `id` is that of its highlight, and `on` is null for the whole room. */
  draft: { id: string; on: { anchor: Anchor; quote: string } | null } | null;
  /** Threads in the order of their text. */
  order: string[];
  goneIds: string[];
  tracker: AnchorTracker | null;
}

export interface CommentStore {
  get: () => CommentState;
  set: (change: Partial<CommentState>) => void;
  subscribe: (listener: () => void) => () => void;
}

const stores = new WeakMap<RoomSession, CommentStore>();

function createStore(): CommentStore {
  const listeners = new Set<() => void>();
  let state: CommentState = { active: null, draft: null, order: [], goneIds: [], tracker: null };
  return {
    get: () => state,
    set(change) {
      state = { ...state, ...change };
      listeners.forEach((listener) => listener());
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}

/** What the highlights, the toolbar and the panel share. Each loads by itself, so no one of them can hold it. */
export function commentStore(session: RoomSession): CommentStore {
  const store = stores.get(session) ?? createStore();
  stores.set(session, store);
  return store;
}

export function useCommentState(): [CommentState, CommentStore] {
  const store = commentStore(useRoom().session);
  return [useSyncExternalStore(store.subscribe, store.get), store];
}
