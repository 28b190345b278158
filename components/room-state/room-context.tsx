import type { Editor } from "@tiptap/core";
import { createContext, useContext } from "react";
import type { Room } from "./room";
import type { RoomSession } from "./room-session";

export type PanelName = "outline" | "comments" | "threads" | "history";

export interface OpenRoomState {
  room: Room;
  session: RoomSession;
  /** Null until the document has loaded. */
  editor: Editor | null;
  /** The panel beside the document. */
  panel: PanelName | null;
  showPanel: (name: PanelName | null) => void;
}

export const RoomContext = createContext<OpenRoomState | null>(null);

export function useRoom(): OpenRoomState {
  const state = useContext(RoomContext);
  if (!state) throw new Error("useRoom needs an open room above it.");
  return state;
}
