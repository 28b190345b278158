/** What a room can be shared as, from the least to the most. */
export const roomRoles = ["viewer", "commenter", "editor"] as const;
export type RoomAccess = (typeof roomRoles)[number] | "owner";

const RANKED: RoomAccess[] = [...roomRoles, "owner"];

export function allows(access: RoomAccess, needed: RoomAccess): boolean {
  return RANKED.indexOf(access) >= RANKED.indexOf(needed);
}
