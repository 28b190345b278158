import { expect, test } from "vitest";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { addUser } from "./add-user";

const host = testHost();
const signIn = browserSignIns(host);

test("a key is shown once, acts as its person, and stops when its person revokes it", async () => {
  const workspace = await host.addWorkspace();
  const admin = await workspace.addMember("Ada", "admin");
  const { api } = (await signIn(await addUser({ email: "bo@acme.example", workspace: workspace.slug }))).at(
    workspace.slug,
  );
  const { id, key } = await api.apiKeys.create.mutate({ name: "Laptop" });
  expect((await api.apiKeys.list.query())[0]).toEqual({
    id,
    name: "Laptop",
    person: { id: expect.any(String), name: "Bo", email: "bo@acme.example" },
    scope: "full",
    expiresAt: null,
    expired: false,
    createdAt: expect.any(String),
    lastUsedAt: null,
  });

  const headers = { authorization: `Bearer ${key}` };
  const script = connectApi(host.url, headers).api;
  expect((await script.workspaces.current.query()).me.email).toBe("bo@acme.example");
  expect((await api.apiKeys.list.query())[0].lastUsedAt).not.toBeNull();
  await expect(script.apiKeys.create.mutate({ name: "Child" })).rejects.toEqual(refusal("forbidden"));
  expect(await admin.api.apiKeys.list.query()).toMatchObject([{ name: "test" }]);
  await expect(admin.api.apiKeys.revoke.mutate({ apiKeyId: id })).rejects.toEqual(refusal("not_found"));
  expect(
    JSON.stringify([await host.sql(`SELECT * FROM "ApiKey"`), await host.sql(`SELECT * FROM "JournalEntry"`)]),
  ).not.toContain(key);

  const { closed } = await bareSocket(host.url, headers);
  await api.apiKeys.revoke.mutate({ apiKeyId: id });
  expect(await closed).toBe(4401);
  await expect(script.workspaces.current.query()).rejects.toEqual(refusal("unauthenticated"));
  const entries = (await admin.api.journal.export.query({ after: 0 })).lines.map((line) => JSON.parse(line));
  expect(entries.filter(({ details }) => details.apiKeyId === id).map(({ type }) => type)).toEqual([
    "api_key.created",
    "api_key.revoked",
  ]);
});

test("a key stays in its workspace, whatever the call names (P1)", async () => {
  const { apiKey } = await addUser({ email: "cy@acme.example", workspace: "first" });
  await addUser({ email: "cy@acme.example", workspace: "second" });
  const { api } = connectApi(host.url, { authorization: `Bearer ${apiKey}`, "x-carrel-workspace": "second" });
  expect((await api.workspaces.current.query()).workspace.slug).toBe("first");
  await expect(api.workspaces.list.query()).rejects.toEqual(refusal("forbidden"));
});
