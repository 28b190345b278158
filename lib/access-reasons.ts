import { describeChain } from "./grant-chain";
import type { RoomAccess } from "./room-roles";

interface Named {
  name: string;
}

/** Why someone holds a grant, said to them. */
export function whyGranted(grant: Parameters<typeof describeChain>[0], owner: Named): string {
  return {
    owner: "You own this dataset",
    direct: `Granted directly by ${owner.name}`,
    request: `${owner.name} approved your request`,
    envelope: `An envelope of ${owner.name}’s approved your request`,
    passed: `${describeChain(grant)}, as ${owner.name} allowed`,
  }[grant.origin];
}

/** Why someone can open a room, said to them. */
export function whyOpen(room: {
  owner: Named;
  access: RoomAccess;
  sharedWithMeAs: RoomAccess | null;
  sharedWithEveryoneAs: RoomAccess | null;
}): string {
  if (room.access === "owner") return "You own it";
  const ways = [
    room.sharedWithMeAs && `with you as ${room.sharedWithMeAs}`,
    room.sharedWithEveryoneAs && `with everyone as ${room.sharedWithEveryoneAs}`,
  ];
  return `${room.owner.name} shares it ${ways.filter(Boolean).join(", and ")}`;
}

/** A dataset's fields under the heading of what one person can do with them. No group is empty. */
export function groupFields<Field extends { rows: "all" | "some" | "none"; locked: boolean; requestable: boolean }>(
  fields: Field[],
): { heading: string; fields: Field[] }[] {
  const unread = fields.filter(({ rows }) => rows === "none");
  return [
    { heading: "Readable, all rows", fields: fields.filter(({ rows }) => rows === "all") },
    { heading: "Readable, some rows", fields: fields.filter(({ rows }) => rows === "some") },
    { heading: "Can be requested", fields: unread.filter(({ requestable }) => requestable) },
    { heading: "Nobody to ask", fields: unread.filter(({ requestable, locked }) => !requestable && !locked) },
    { heading: "Locked", fields: unread.filter(({ locked }) => locked) },
  ].filter((group) => group.fields.length > 0);
}
