import { expect, test } from "vitest";
import { browserSignIns } from "../../test/browser-sign-in";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { addUser } from "./add-user";
import { setupLink } from "./setup";

const host = testHost();
const signIn = browserSignIns(host);

test("the set-up link makes one operator, once, and only the operator makes more workspaces", async () => {
  const { api } = connectApi(host.url, {});
  const links = await Promise.all([setupLink(), setupLink(), setupLink()]);
  expect(new Set(links).size).toBe(1);
  const token = new URL(links[0]).searchParams.get("token");
  expect(JSON.stringify(await host.sql(`SELECT * FROM "Installation"`))).not.toContain(token);

  const earlier = await addUser({ email: "early@acme.example", workspace: "cafe-co" });
  const accounts = [
    { name: "Ada", email: "ada@acme.example", password: "a long password" },
    { name: "Early", email: earlier.email, password: earlier.password },
  ];
  const complete = (account, given = token) =>
    api.setup.complete.mutate({ token: given, account, workspaceName: "Café & Co" });
  for (const wrong of ["", `${token}x`])
    await expect(complete(accounts[0], wrong)).rejects.toEqual(refusal("invalid_token"));
  await expect(complete({ ...accounts[1], password: "not their password" })).rejects.toEqual(
    refusal("conflict", /Give its password/),
  );
  expect(await api.setup.needed.query()).toBe(true);

  const outcomes = await Promise.allSettled(accounts.map((account) => complete(account)));
  const winner = outcomes.findIndex(({ status }) => status === "fulfilled");
  expect(outcomes[winner].value).toEqual({ slug: "cafe-co-2" });
  expect(outcomes[1 - winner].reason).toEqual(refusal("conflict", /set up already/));
  expect(await host.sql(`SELECT email FROM "Person" WHERE "isOperator"`)).toEqual([{ email: accounts[winner].email }]);
  expect(await setupLink()).toBeUndefined();
  expect(await api.setup.needed.query()).toBe(false);

  const operator = await signIn(accounts[winner]);
  expect(await operator.api.workspaces.create.mutate({ name: "研究" })).toEqual({ slug: "workspace" });
  expect(await operator.at("workspace").api.workspaces.current.query()).toMatchObject({
    workspace: { name: "研究" },
    me: { role: "admin" },
    sample: null,
  });
  const admin = await signIn(await addUser({ email: "admin@acme.example", workspace: "other", admin: true }));
  await expect(admin.at("other").api.workspaces.create.mutate({ name: "Mine" })).rejects.toEqual(refusal("forbidden"));
  await expect(operator.at("other").api.members.list.query()).rejects.toEqual(refusal("not_found"));
});
