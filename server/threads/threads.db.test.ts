import { expect, test } from "vitest";
import { BONUSES } from "../../test/payroll";
import { addAgent } from "../../test/test-agent";
import { payrollTeam, waitFor, watchBlocks } from "../../test/test-data";
import { refusal, testHost, type TestMember } from "../../test/test-host";

const host = testHost();

async function team() {
  const cast = await payrollTeam(await host.addWorkspace());
  const { owner, admin, payroll, roomId } = cast;
  let wantsData = false;
  const { provider, model } = await addAgent(host, admin, ({ results, say }) => {
    if (wantsData && results.length === 0) return ["query", { from: "payroll", select: ["bonus"] }];
    say(wantsData ? JSON.stringify(results) : "A harmless reply");
  });
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model });
  /** Gives the thread, and all that the model was sent for this one message. */
  const say = async (member: TestMember, text: string, where = {}) => {
    wantsData = text.includes("bonus");
    provider.requests.length = 0;
    const { threadId, runId } = await member.api.threads.post.mutate({ roomId, agent: "helper", text, ...where });
    const { status, blockId } = await waitFor(member, runId);
    expect(status).toBe("succeeded");
    return { threadId, runId, blockId, sent: provider.requests.join() };
  };
  const answersFor = async (member: TestMember, threadId: string) =>
    (await member.api.threads.transcript.query({ threadId })).messages.map(({ answer }) =>
      answer?.startsWith("> Sealed") ? "sealed" : "open",
    );
  return { ...cast, model, say, answersFor };
}

test("one person's sensitive turn locks nobody out, and enters nobody else's run, even if they can read it (P6)", async () => {
  const { owner, asker, third, payroll, say, answersFor } = await team();
  await payroll.grant(asker, ["bonus"]);
  const { threadId } = await say(third, "Good morning");
  await say(owner, "List each bonus", { threadId });

  for (const member of [asker, third]) {
    const { sent } = await say(member, "What now?", { threadId });
    expect(sent).toMatch(/Good morning.*A harmless reply.*List each bonus.*sealed/);
    expect(sent).not.toMatch(BONUSES);
  }
  expect(await answersFor(third, threadId)).toEqual(["open", "sealed", "open", "open"]);
  expect(await answersFor(asker, threadId)).toEqual(["open", "open", "open", "open"]);
  expect(third.received.join()).not.toMatch(BONUSES);
});

test("a person's own earlier answer enters their run with its label, while they and the model are cleared for it (P6)", async () => {
  const { owner, asker, third, payroll, model, say, answersFor } = await team();
  const grantId = await payroll.grant(asker, ["bonus"]);
  const { threadId } = await say(asker, "List each bonus");
  expect((await say(asker, "And so?", { threadId })).sent).toMatch(BONUSES);

  await owner.api.datasets.disallow.mutate({ datasetId: payroll.id, modelId: model.id });
  expect((await say(asker, "And so?", { threadId })).sent).not.toMatch(BONUSES);
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model });
  await owner.api.grants.revoke.mutate({ grantId });
  expect((await say(asker, "And so?", { threadId })).sent).not.toMatch(BONUSES);
  expect(await answersFor(third, threadId)).toEqual(["sealed", "sealed", "open", "open"]);
});

test("nobody else learns of a private thread, its answers or its runs: not the room's owner, not an admin (P2)", async () => {
  const { asker: roomOwner, third, admin, roomId, say } = await team();
  const watching = [roomOwner, admin].map((member) => watchBlocks(member, roomId));
  const { threadId, runId, blockId } = await say(third, "planted", { isPrivate: true });
  expect(await third.api.threads.list.query({ roomId })).toMatchObject([{ title: "planted", isPrivate: true }]);
  const shared = await say(third, "for everyone");

  for (const [at, { api, received }] of [roomOwner, admin].entries()) {
    await expect.poll(watching[at].latest).toMatchObject({ id: shared.blockId });
    expect(await api.threads.list.query({ roomId })).toMatchObject([{ title: "for everyone" }]);
    const calls = [
      () => api.threads.get.query({ threadId }),
      () => api.threads.post.mutate({ roomId, threadId, text: "hello" }),
      () => api.threads.delete.mutate({ threadId }),
      () => api.runs.wait.query({ runId }),
      () => api.blocks.origins.query({ blockId }),
    ];
    for (const call of calls) await expect(call()).rejects.toEqual(refusal("not_found"));
    expect(received.join()).not.toMatch(new RegExp(`planted|${blockId}`));
  }
  await third.api.threads.delete.mutate({ threadId });
  expect(await host.sql(`SELECT FROM "RunStep" WHERE "runId" = $1`, [runId])).toEqual([]);
});

test("a viewer asks only in private, a commenter in shared threads too, and neither changes the document", async () => {
  const { asker: roomOwner, owner, third, roomId, say } = await team();
  await roomOwner.api.rooms.share.mutate({
    roomId,
    everyone: "viewer",
    people: [{ personId: owner.id, role: "commenter" }],
  });
  const { threadId } = await say(owner, "Hello");
  await say(third, "Hello", { isPrivate: true });
  for (const where of [{}, { threadId }]) {
    await expect(third.api.threads.post.mutate({ roomId, text: "Hi", ...where })).rejects.toEqual(refusal("forbidden"));
  }
  await expect(owner.api.threads.post.mutate({ roomId, threadId, isPrivate: true, text: "Hi" })).rejects.toEqual(
    refusal("invalid_input", /is shared/),
  );
  expect((await owner.api.blocks.exportRoom.query({ roomId })).markdown.trim()).toBe("");
  expect(await owner.api.threads.list.query({ roomId })).toMatchObject([{ messageCount: 1 }]);

  await roomOwner.api.threads.post.mutate({ roomId, threadId, text: "No agent needed" });
  await expect(owner.api.threads.delete.mutate({ threadId })).rejects.toEqual(refusal("forbidden"));
  await roomOwner.api.threads.delete.mutate({ threadId });
  expect(await owner.api.threads.list.query({ roomId })).toEqual([]);
});

test("deleting a thread cancels someone else's run in it, and withdraws that run's request", async () => {
  const { asker: roomOwner, owner, third, roomId } = await payrollTeam(await host.addWorkspace());
  const { threadId, runId } = await third.api.threads.post.mutate({ roomId, text: "total bonus", agent: "analyst" });
  expect((await waitFor(third, runId)).status).toBe("waiting");
  await roomOwner.api.threads.delete.mutate({ threadId });
  expect(await third.api.threads.list.query({ roomId })).toEqual([]);
  expect((await waitFor(third, runId)).status).toBe("cancelled");
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "withdrawn" }]);
});
