import { roomTree } from "../lib/room-tree";
import type { TestMember } from "./test-host";

/** Gives a function that makes a room, as the usual member unless told otherwise, and resolves to its id. */
export function roomMaker(usual: () => TestMember) {
  return async (title: string, options = {}, by = usual()) =>
    (await by.api.rooms.create.mutate({ title, ...options })).id;
}

/** The member's tree in one line: each title, after a dash for each level below the first. */
export async function outlineFor(member: TestMember) {
  const rows = roomTree(await member.api.rooms.list.query()).inside(null);
  return rows.map(({ room, level }) => "-".repeat(level - 1) + room.title).join(" ");
}
