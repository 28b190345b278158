import { expect, test } from "vitest";
import { browserSignIns } from "../../test/browser-sign-in";
import { connectApi, testHost } from "../../test/test-host";
import { addUser } from "./add-user";

const host = testHost();
const signIn = browserSignIns(host);
const current = ({ apiKey }) =>
  connectApi(host.url, { authorization: `Bearer ${apiKey}` }).api.workspaces.current.query();

test("an existing account gains a workspace and a key, and keeps its password and its role", async () => {
  const first = await addUser({ email: "Ada.Lovelace@acme.example", workspace: "acme-labs", admin: true });
  const second = await addUser({ email: first.email, workspace: "beta" });
  const again = await addUser({ email: first.email, workspace: "acme-labs" });
  expect([second.password, again.password]).toEqual([null, null]);
  expect(await current(again)).toMatchObject({
    workspace: { slug: "acme-labs", name: "Acme Labs" },
    me: { name: "Ada Lovelace", email: "ada.lovelace@acme.example", role: "admin" },
  });
  expect(await current(second)).toMatchObject({ workspace: { slug: "beta" }, me: { role: "member" } });
  await addUser({ email: first.email, workspace: "beta", admin: true });
  expect((await current(second)).me.role).toBe("admin");
  expect((await (await signIn(first)).api.workspaces.list.query()).map(({ slug }) => slug)).toEqual([
    "acme-labs",
    "beta",
  ]);
});

test("commands that race make one workspace and one account", async () => {
  const added = await Promise.all(
    ["a", "a", "b"].map((name) => addUser({ email: `${name}@race.example`, workspace: "race" })),
  );
  expect(added.filter(({ password }) => password !== null)).toHaveLength(2);
  expect(new Set((await Promise.all(added.map(current))).map(({ workspace }) => workspace.id)).size).toBe(1);
});

test("bad input is named, and leaves nothing behind", async () => {
  await expect(addUser({ email: "nobody", workspace: "fine" })).rejects.toThrow("not an email address");
  await expect(addUser({ email: "c@acme.example", workspace: "not/fine" })).rejects.toThrow("slug");
  expect(await host.sql(`SELECT slug FROM "Workspace" WHERE slug LIKE '%fine'`)).toEqual([]);
});
