/** Carries one room, which the Hocuspocus document name gives by its id. */
export const ROOM_SOCKET_PATH = "/api/rooms";

/** The close code for a room that this person cannot open, or no longer can. After any other, reconnect. */
export const NO_ACCESS = 4403;

export const MAX_TITLE_LENGTH = 200;

/** Who a caret belongs to. The server writes it, whatever the browser sent. */
export interface Presence {
  id: string;
  name: string;
}
