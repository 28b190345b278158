/** How many levels of rooms someone can build. Only rooms that they can open count, or a refusal would reveal the others. */
export const MAX_ROOM_DEPTH = 8;
