import { EventEmitter } from "node:events";
import { setImmediate as tick } from "node:timers/promises";
import pg from "pg";
import { expect, test, vi } from "vitest";
import { OneAtATimePg } from "./prisma-adapter";

const statement = (sql: string) => ({ sql, args: [], argTypes: [] });

async function begin() {
  const events: string[] = [];
  const client = Object.assign(new EventEmitter(), {
    release: () => events.push("released"),
    async query({ text }) {
      events.push(`sent ${text}`);
      await tick();
      events.push(`done ${text}`);
      if (text === "bad") throw new Error("refused");
      return { fields: [], rows: [], rowCount: 0 };
    },
  });
  const pool = new pg.Pool();
  vi.spyOn(pool, "connect").mockResolvedValue(client);
  const transaction = await (await new OneAtATimePg(pool).connect()).startTransaction();
  events.length = 0;
  return { transaction, events };
}

test("a transaction's statements go one at a time and in order, also after one fails", async () => {
  const { transaction, events } = await begin();
  const outcomes = await Promise.allSettled([
    transaction.queryRaw(statement("a")),
    transaction.queryRaw(statement("bad")),
    transaction.executeRaw(statement("b")),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(events).toEqual(["sent a", "done a", "sent bad", "done bad", "sent b", "done b"]);
});

test.each(["commit", "rollback"])("after its %s, none reaches the connection that it gave back (P1)", async (end) => {
  const { transaction, events } = await begin();
  await transaction[end]();
  await expect(transaction.queryRaw(statement("late"))).rejects.toThrow("has ended");
  expect(events).toEqual(["released"]);
});
