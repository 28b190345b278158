/** Carries one room, which the Hocuspocus document name gives by its id. */
export const ROOM_SOCKET_PATH = "/api/rooms";

/** In the socket's address: the id of the person whom the page takes to be signed in. Anyone else is refused. */
export const PERSON_PARAMETER = "person";

/** The close code for a room that this person cannot open, or no longer can. After any other, reconnect. */
export const NO_ACCESS = 4403;

export const MAX_TITLE_LENGTH = 200;

/** Who a caret belongs to. The server writes it, whatever the browser sent. */
export interface Presence {
  id: string;
  name: string;
}
