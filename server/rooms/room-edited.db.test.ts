import { expect, test } from "vitest";
import { testHost } from "../../test/test-host";
import { inWorkspace } from "../platform/database";
import { announceEdit } from "./room-edited";

const host = testHost();

test("edits share a job until it is due, and the job waits for an edit that counts on it", async () => {
  const ada = await (await host.addWorkspace()).addMember("Ada");
  const announce = (announced?: Date) => ada.act(() => inWorkspace((db) => announceEdit(db, "a room", announced)));
  const [past, future] = [new Date(0), new Date("2999-01-01")];
  expect(await announce(future)).toBe(future);
  expect((await announce(past)).getTime()).toBeGreaterThan(past.getTime());

  const waiting = `SELECT FROM pg_locks WHERE NOT granted AND locktype = 'advisory'
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  await ada.act(() =>
    inWorkspace(async (db) => {
      await announceEdit(db, "a room", future);
      await expect.poll(() => host.sql(waiting)).toHaveLength(1);
    }),
  );
  await expect.poll(() => host.sql(waiting)).toHaveLength(0);
});
