import { expect, test } from "vitest";
import { BONUSES } from "../../../test/payroll";
import { ask, payrollTeam, reads } from "../../../test/test-data";
import { refusal, testHost } from "../../../test/test-host";

const host = testHost();

test("the owner sees exactly what a member would, and nobody else can view as anyone (P2)", async () => {
  const { owner, asker, third, admin, payroll } = await payrollTeam(await host.addWorkspace());
  await payroll.grant(asker, ["department", "bonus"], { department: ["Sales"] });
  const [datasetId, viewAs] = [payroll.id, asker.id];
  for (const query of [{ from: "payroll" }, { from: "payroll", select: [{ fn: "sum", field: "bonus" }] }]) {
    expect(await owner.api.datasets.query.query({ ...query, viewAs })).toEqual(
      await asker.api.datasets.query.query(query),
    );
  }
  expect((await owner.api.datasets.get.query({ datasetId, viewAs })).fields).toEqual(
    (await asker.api.datasets.get.query({ datasetId })).fields,
  );
  const sorted = { from: "payroll", orderBy: [{ field: "salary" }], viewAs };
  await expect(owner.api.datasets.query.query(sorted)).rejects.toEqual(
    refusal("access_denied", /Eli would be refused/),
  );

  for (const { api, received } of [third, admin]) {
    await expect(api.datasets.query.query({ from: "payroll", viewAs })).rejects.toEqual(refusal("forbidden"));
    await expect(api.datasets.get.query({ datasetId, viewAs })).rejects.toEqual(refusal("forbidden"));
    expect(received.join()).not.toMatch(BONUSES);
  }
});

test("the owner alone is told who read lately, and viewing as someone is not their reading", async () => {
  const { owner, asker, third, admin, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  const datasetId = payroll.id;
  await owner.api.datasets.query.query({ from: "payroll", viewAs: third.id });
  await reads(admin);
  await asker.api.datasets.query.query({ from: "payroll", select: ["name"] });
  await asker.api.datasets.query.query({ from: "payroll", select: ["level", "salary"] });
  await ask(asker, roomId, "how many rows");

  const [byAgent, own, ...rest] = await owner.api.grants.reads.query({ datasetId });
  expect(byAgent).toMatchObject({ person: { name: "Eli" }, byAgent: true, fieldIds: [] });
  expect(own).toMatchObject({ person: { name: "Eli" }, byAgent: false, queries: 2, exports: 0 });
  expect(own.fieldIds.sort()).toEqual(["name", "level"].map(payroll.idOf));
  expect(rest).toEqual([]);
  await expect(admin.api.grants.reads.query({ datasetId })).rejects.toEqual(refusal("forbidden"));
});
