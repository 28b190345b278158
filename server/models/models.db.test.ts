import { expect, test } from "vitest";
import { addAgent } from "../../test/test-agent";
import { refusal, testHost } from "../../test/test-host";

const host = testHost();

async function withModel() {
  const workspace = await host.addWorkspace();
  const admin = await workspace.addMember("Ada", "admin");
  return { workspace, admin, ...(await addAgent(host, admin, ({ say }) => void say("OK"))) };
}

test("a provider's key is encrypted at rest, sent to its provider, and never shown again", async () => {
  const { admin, model, settings, provider } = await withModel();
  expect(await admin.api.models.test.mutate({ modelId: model.id, ...settings })).toEqual({ reply: "OK" });
  expect(provider.keys).toEqual(["Bearer sk-planted-key"]);
  expect(await admin.api.models.list.query()).toMatchObject([{ name: "mock", hasKey: true }]);
  await admin.api.journal.export.query({ after: 0 });
  expect(JSON.stringify([admin.received, await host.sql(`SELECT * FROM "Model"`)])).not.toContain("sk-planted-key");
});

test("a stored key never follows its model to a new address", async () => {
  const { admin, model, settings, provider } = await withModel();
  const moved = { modelId: model.id, ...settings, url: `${settings.url}/elsewhere` };
  await expect(admin.api.models.test.mutate(moved)).rejects.toEqual(refusal("invalid_input", /enter the key again/));
  await expect(admin.api.models.update.mutate(moved)).rejects.toEqual(refusal("invalid_input", /enter the key again/));
  expect(provider.requests).toEqual([]);
});

test("a private address needs the operator's allowance", async () => {
  const { admin, model, settings, provider } = await withModel();
  host.allowHosts.splice(host.allowHosts.indexOf(provider.host), 1);
  await expect(admin.api.models.add.mutate({ ...settings, name: "second" })).rejects.toEqual(
    refusal("forbidden", /CARREL_ALLOW_HOSTS/),
  );
  await expect(admin.api.models.test.mutate({ modelId: model.id, ...settings })).rejects.toEqual(refusal("forbidden"));
  expect(provider.requests).toEqual([]);
});

test("members see where each agent sends their text, and only admins change that", async () => {
  const { workspace, model, settings, provider } = await withModel();
  const member = await workspace.addMember("Max");
  expect(await member.api.agents.list.query()).toMatchObject([
    { name: "analyst", provider: null },
    { name: "helper", provider: `mock-1 at ${provider.host}` },
  ]);
  await expect(member.api.models.add.mutate({ ...settings, name: "mine" })).rejects.toEqual(refusal("forbidden"));
  await expect(member.api.agents.add.mutate({ name: "mine", modelId: model.id })).rejects.toEqual(refusal("forbidden"));
});

test("names are unique, and a model stays while an agent uses it", async () => {
  const { admin, model, settings } = await withModel();
  await expect(admin.api.models.add.mutate({ ...settings, name: "MOCK" })).rejects.toEqual(refusal("conflict"));
  await expect(admin.api.agents.add.mutate({ name: "Analyst", modelId: model.id })).rejects.toEqual(
    refusal("conflict"),
  );
  await expect(admin.api.models.remove.mutate({ modelId: model.id })).rejects.toEqual(refusal("conflict", /"helper"/));
  await admin.api.agents.remove.mutate({ agentId: (await admin.api.agents.list.query())[1].id });
  await admin.api.models.remove.mutate({ modelId: model.id });
  expect(await admin.api.models.list.query()).toEqual([]);
});
