import { expect, test } from "vitest";
import { payrollTeam, waitFor } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";

const host = testHost();

test("a scratch room runs agents under its owner's grants, stays out of lists and search, and can be cleared", async () => {
  const { asker, admin } = await payrollTeam(await host.addWorkspace());
  const { api } = asker;
  const { roomId } = await api.agents.openScratch.mutate();
  expect(await api.agents.openScratch.mutate()).toEqual({ roomId });
  const tryOut = async (text: string) =>
    waitFor(asker, (await api.threads.post.mutate({ roomId, isPrivate: true, agent: "analyst", text })).runId);
  expect(await tryOut("total level")).toMatchObject({ status: "succeeded" });
  expect(await tryOut("total bonus")).toMatchObject({ status: "waiting" });

  expect((await api.rooms.list.query()).map(({ title }) => title)).toEqual(["Planning"]);
  for (const text of ["Trying", "level"]) expect(await api.search.find.query({ text })).toEqual([]);
  await expect(admin.api.threads.list.query({ roomId })).rejects.toEqual(refusal("not_found"));
  await expect(api.rooms.share.mutate({ roomId, everyone: "viewer" })).rejects.toEqual(refusal("forbidden"));
  await expect(api.rooms.create.mutate({ title: "x", parentId: roomId })).rejects.toEqual(refusal("forbidden"));

  const fresh = await api.agents.clearScratch.mutate();
  expect(await api.threads.list.query(fresh)).toEqual([]);
  expect(await host.sql(`SELECT FROM "Block" WHERE "roomId" = $1`, [roomId])).toEqual([]);
  expect(await api.requests.list.query()).toMatchObject([{ status: "withdrawn" }]);
});
