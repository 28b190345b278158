/** How many levels of rooms someone can build. Only rooms that they can open count, or a refusal would reveal the others. */
export const MAX_ROOM_DEPTH = 8;

/** A room as one reader sees it: its parent is the nearest room above it that they can open. */
export interface PlacedRoom {
  id: string;
  parentId: string | null;
  position: number;
}

export interface RoomTree<T> {
  find: (id: string | null | undefined) => T | undefined;
  /** In order. Null stands for the top level. */
  childrenOf: (id: string | null) => T[];
  /** The rooms that it is inside, outermost first. */
  above: (id: string) => T[];
  /** The rooms inside, each before its own children, which are skipped unless `enter` says yes. Children have level 1. */
  inside: (id: string | null, enter?: (room: T) => boolean) => { room: T; level: number }[];
}

export function roomTree<T extends PlacedRoom>(rooms: readonly T[]): RoomTree<T> {
  const byId = new Map(rooms.map((room) => [room.id, room]));
  const children = new Map<string | null, T[]>();
  for (const room of [...rooms].sort((a, b) => a.position - b.position || (a.id < b.id ? -1 : 1))) {
    if (!children.get(room.parentId)?.push(room)) children.set(room.parentId, [room]);
  }
  const find: RoomTree<T>["find"] = (id) => (id ? byId.get(id) : undefined);
  const childrenOf: RoomTree<T>["childrenOf"] = (id) => children.get(id) ?? [];
  return {
    find,
    childrenOf,
    above(id) {
      const path: T[] = [];
      for (let room = find(find(id)?.parentId); room; room = find(room.parentId)) path.push(room);
      return path.reverse();
    },
    inside(id, enter = () => true) {
      const stacked = (parentId: string | null, level: number): { room: T; level: number }[] =>
        childrenOf(parentId)
          .map((room) => ({ room, level }))
          .reverse();
      const rows: { room: T; level: number }[] = [];
      const waiting = stacked(id, 1);
      for (let row = waiting.pop(); row; row = waiting.pop()) {
        rows.push(row);
        if (enter(row.room)) waiting.push(...stacked(row.room.id, row.level + 1));
      }
      return rows;
    },
  };
}

export const TOO_DEEP = `Rooms nest at most ${MAX_ROOM_DEPTH} levels deep.`;

/** Why the tree's shape rules this move out, if it does. The server asks the same of the same tree. */
export function obstacleToMove<T extends PlacedRoom>(
  tree: RoomTree<T>,
  roomId: string,
  parentId: string | null,
): string | undefined {
  if (parentId === null || parentId === tree.find(roomId)?.parentId) return undefined;
  const path = [...tree.above(parentId).map(({ id }) => id), parentId];
  if (path.includes(roomId)) return "A room cannot go inside itself, or inside a room that it holds.";
  const levelsInside = tree.inside(roomId).reduce((most, { level }) => Math.max(most, level), 0);
  return path.length + 1 + levelsInside > MAX_ROOM_DEPTH ? TOO_DEEP : undefined;
}

export function countRooms(count: number): string {
  return count === 1 ? "1 room" : `${count} rooms`;
}
