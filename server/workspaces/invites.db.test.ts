import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { browserSignIns } from "../../test/browser-sign-in";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { addUser } from "./add-user";

const host = testHost();
const signIn = browserSignIns(host);

const newAccount = () => ({ name: "New", email: `${randomUUID()}@acme.example`, password: "a long password" });
const register = (token, account = newAccount()) =>
  connectApi(host.url, {}).api.invites.register.mutate({ token, account });

async function invited(role: "member" | "admin" = "member") {
  const workspace = await host.addWorkspace();
  const admin = await workspace.addMember("Ada", "admin");
  const { id, url } = await admin.api.invites.create.mutate({ role, note: "Bo" });
  return { workspace, admin, inviteId: id, token: url.replace(`${host.url}/invite/`, "") };
}

test("a link admits one newcomer with its role, even when several race for it, and is journaled", async () => {
  const { workspace, admin, token } = await invited("admin");
  expect(await connectApi(host.url, {}).api.invites.preview.query({ token })).toEqual({
    workspaceName: workspace.slug,
    invitedBy: "Ada",
    role: "admin",
  });
  const accounts = [newAccount(), newAccount(), newAccount()];
  const outcomes = await Promise.allSettled(accounts.map((account) => register(token, account)));
  const winner = accounts[outcomes.findIndex(({ status }) => status === "fulfilled")];
  expect(
    await host.sql(`SELECT email FROM "Person" WHERE email = ANY($1)`, [accounts.map(({ email }) => email)]),
  ).toEqual([{ email: winner.email }]);
  expect((await (await signIn(winner)).at(workspace.slug).api.workspaces.current.query()).me.role).toBe("admin");
  expect(await admin.api.invites.list.query()).toEqual([]);
  const { lines } = await admin.api.journal.export.query({ after: 0 });
  expect(lines.map((line) => JSON.parse(line).type)).toEqual([
    "invite.created",
    "member.added",
    "invite.accepted",
    "account.signed_in",
  ]);
  expect(JSON.stringify([lines, await host.sql(`SELECT * FROM "Invite"`)])).not.toContain(token);
});

test("a revoked, expired or invented link admits nobody", async () => {
  const [revoked, expired] = [await invited(), await invited()];
  await revoked.admin.api.invites.revoke.mutate({ inviteId: revoked.inviteId });
  await host.sql(`UPDATE "Invite" SET "expiresAt" = now() - interval '1 second' WHERE id = $1`, [expired.inviteId]);
  for (const token of [revoked.token, expired.token, "invented"])
    await expect(register(token)).rejects.toEqual(refusal("not_found"));
});

test("an admin's link cannot take over an account, whose own person can still use it (P2)", async () => {
  const { workspace, admin, token } = await invited();
  const user = await addUser({ email: "bo@elsewhere.example", workspace: "elsewhere" });
  await expect(register(token, { ...newAccount(), email: "BO@elsewhere.example" })).rejects.toEqual(
    refusal("conflict"),
  );
  await expect(admin.api.invites.accept.mutate({ token })).rejects.toEqual(refusal("forbidden", /API key/));
  const bo = await signIn(user);
  expect(await bo.api.invites.accept.mutate({ token })).toEqual({ slug: workspace.slug });
  expect(await bo.api.workspaces.list.query()).toHaveLength(2);
});

test("a member who opens a link keeps their role and does not use it up", async () => {
  const { workspace, admin, token } = await invited("admin");
  const member = await signIn(await addUser({ email: "cy@acme.example", workspace: workspace.slug }));
  await member.api.invites.accept.mutate({ token });
  expect((await member.at(workspace.slug).api.workspaces.current.query()).me.role).toBe("member");
  expect(await admin.api.invites.list.query()).toMatchObject([{ note: "Bo" }]);
});

test("members and other workspaces' admins cannot manage invites (P1)", async () => {
  const [{ workspace, inviteId }, other] = [await invited(), await invited()];
  const { invites } = (await workspace.addMember("Mo")).api;
  for (const call of [
    () => invites.create.mutate({}),
    () => invites.list.query(),
    () => invites.revoke.mutate({ inviteId }),
  ]) {
    await expect(call()).rejects.toEqual(refusal("forbidden"));
  }
  await expect(other.admin.api.invites.revoke.mutate({ inviteId })).rejects.toEqual(refusal("not_found"));
});
