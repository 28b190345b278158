import { expect, test } from "vitest";
import { testHost } from "../../test/test-host";
import { runAs } from "./actor";
import { installationTables } from "./before-workspace";
import { inInstallation, inWorkspace, inWorkspaceRaw } from "./database";

const host = testHost();

/** Tables and views that are neither listed nor confined by the tenant policy alone. Policies add up, so one more would open it. */
async function unconfined() {
  const rows = await host.sql(
    `SELECT relname FROM pg_class c
     WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p', 'v', 'm') AND relname <> ALL($1)
       AND NOT (relrowsecurity AND ARRAY(
         SELECT qual || coalesce(with_check, '') FROM pg_policies WHERE schemaname = 'public' AND tablename = relname
       ) = ARRAY[format('(%I = app_tenant())', CASE relname WHEN 'Workspace' THEN 'id' ELSE 'workspaceId' END)])
     ORDER BY relname`,
    [[...installationTables, "schemaversion"]],
  );
  return rows.map(({ relname }) => relname);
}

test("every table is under row-level security, or is listed as the installation's (P1)", async () => {
  expect(await unconfined()).toEqual([]);
  const listed = await host.sql(
    `SELECT table_name FROM information_schema.columns WHERE column_name = 'workspaceId' AND table_name = ANY($1)`,
    [installationTables],
  );
  expect(listed).toEqual([]);

  await host.sql(`CREATE TABLE forgotten ("workspaceId" text); CREATE TABLE opened ("workspaceId" text);
    CALL secure_workspace_table('opened'); CREATE POLICY everyone ON opened USING (true)`);
  expect(await unconfined()).toEqual(["forgotten", "opened"]);
  await host.sql("DROP TABLE forgotten, opened");
});

test("concurrent actors never see another workspace's rows, even with no filter (P1)", async () => {
  const members = await Promise.all(
    ["Ada", "Bo", "Cy"].map(async (name) => (await host.addWorkspace()).addMember(name)),
  );
  const reads = [
    (member) =>
      member.act(() => inWorkspace(async (db) => (await db.member.findMany()).map(({ personId }) => personId))),
    (member) =>
      member.act(() =>
        inWorkspaceRaw(async (client) =>
          (await client.query(`SELECT "personId" FROM "Member"`)).rows.map(({ personId }) => personId),
        ),
      ),
    async (member) => (await member.api.members.list.query()).map(({ id }) => id),
  ];
  const calls = Array.from({ length: 40 }, () =>
    members.flatMap((member) => reads.map((read) => ({ member, read }))),
  ).flat();
  const seen = await Promise.all(calls.map(({ member, read }) => read(member)));
  expect(seen).toEqual(calls.map(({ member }) => [member.id]));
  expect(await runAs({ kind: "anonymous" }, () => inInstallation((db) => db.member.count()))).toBe(0);
});

test("Postgres refuses a write into another workspace (P1)", async () => {
  const [member, other] = [await (await host.addWorkspace()).addMember("Ada"), await host.addWorkspace()];
  const data = { workspaceId: other.id, personId: member.id, role: "admin" as const };
  await expect(member.act(() => inWorkspace((db) => db.member.create({ data })))).rejects.toThrow(/row-level security/);
});

test("there is no default actor", async () => {
  await expect(inWorkspace((db) => db.member.count())).rejects.toThrow("No actor is bound");
});
