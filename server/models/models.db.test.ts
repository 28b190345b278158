import { expect, onTestFinished, test } from "vitest";
import { recordingServer } from "../../test/recording-server";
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

test("an embedding model is kept until it is removed, and only a new one voids allowances", async () => {
  const { admin, model, settings } = await withModel();
  const update = async (change: object) => {
    await admin.api.models.update.mutate({ modelId: model.id, ...settings, ...change });
    const [{ embeddingModel, addressVersion }] = await admin.api.models.list.query();
    return [embeddingModel, addressVersion];
  };
  expect(await update({ embeddingModel: "small" })).toEqual(["small", 2]);
  expect(await update({})).toEqual(["small", 2]);
  await expect(update({ kind: "anthropic", apiKey: "k" })).rejects.toEqual(refusal("invalid_input", /no embedding/));
  expect(await update({ embeddingModel: "large" })).toEqual(["large", 3]);
  expect(await update({ embeddingModel: null })).toEqual([null, 3]);
});

test("testing a model tries its embedding model too", async () => {
  const { admin } = await withModel();
  const reply = { id: "r", choices: [{ index: 0, delta: { content: "OK" }, finish_reason: "stop" }] };
  const server = await recordingServer((response, { path, body }) => {
    const [isChat, isKnown] = [!path.endsWith("/embeddings"), JSON.parse(body).model === "small"];
    response.writeHead(isChat || isKnown ? 200 : 404, {
      "content-type": isChat ? "text/event-stream" : "application/json",
    });
    const data = [{ embedding: [1, 0] }, { embedding: [1, 1] }];
    response.end(
      isChat ? `data: ${JSON.stringify(reply)}\n\ndata: [DONE]\n\n` : JSON.stringify(isKnown ? { data } : {}),
    );
  });
  onTestFinished(server.close);
  host.allowHosts.push(server.host);
  const tryWith = (embeddingModel: string) =>
    admin.api.models.test.mutate({ kind: "openai-compatible", model: "chat", url: server.url, embeddingModel });
  expect(await tryWith("small")).toEqual({ reply: "OK", embeddingModel: "small" });
  await expect(tryWith("smal")).rejects.toEqual(refusal("provider_error", /embedding model did not/));
});
