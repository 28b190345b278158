import { expect } from "vitest";
import type { TestMember } from "./test-host";

export const BONUS_BY_DEPARTMENT = {
  from: "payroll",
  select: ["department", { fn: "sum", field: "bonus", as: "total" }],
  groupBy: ["department"],
  orderBy: [{ field: "department" }],
};

/** Pins a query at the room's end, and gives the block's id. */
export async function pin(member: TestMember, roomId: string, query, look = {}) {
  return (await member.api.liveBlocks.pin.mutate({ roomId, query, append: true, ...look })).id;
}

/** The room's last live block as the member sees it, with their result. */
export async function lastLive(member: TestMember, roomId: string) {
  const { view, ...outcome } = (await member.api.liveBlocks.list.query({ roomId })).at(-1);
  return { ...view, ...outcome };
}

/** A live block's view as this member's page would hold it, once the first has come. */
export async function watchLive(member: TestMember, roomId: string, liveBlockId: string) {
  const history = [];
  member.api.liveBlocks.watch.subscribe(
    { roomId, liveBlockId },
    {
      onData: ({ view, goodForMs }) => history.push(view && { ...view, goodForMs }),
      onError: ({ data }) => history.push({ state: data.code }),
    },
  );
  await expect.poll(() => history.length).toBeGreaterThan(0);
  return { history, latest: () => history.at(-1) };
}
