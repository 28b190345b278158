import { beforeEach, expect, test } from "vitest";
import { MAX_ROOM_DEPTH, roomTree } from "@/lib/room-tree";
import { outlineFor, roomMaker } from "../../test/test-rooms";
import { refusal, type TestMember, testHost } from "../../test/test-host";

const host = testHost();
let ada: TestMember, ben: TestMember, cy: TestMember;
beforeEach(async () => {
  const workspace = await host.addWorkspace();
  [ada, ben, cy] = await Promise.all(["Ada", "Ben", "Cy"].map((name) => workspace.addMember(name)));
});

const add = roomMaker(() => ada);
const move = (roomId: string, parentId: string | null, beforeId?: string, by = ada) =>
  by.api.rooms.move.mutate({ roomId, parentId, beforeId });
const share = (roomId: string, { id: personId }: TestMember, role, by = ada) =>
  by.api.rooms.share.mutate({ roomId, people: [{ personId, role }] });

test("an editor adds a room inside, which starts with its parent's sharing and then keeps its own", async () => {
  const wiki = await add("Wiki");
  await expect(add("No", { parentId: wiki }, ben)).rejects.toEqual(refusal("not_found"));
  await Promise.all([share(wiki, ben, "editor"), share(wiki, cy, "commenter")]);
  await expect(add("No", { parentId: wiki }, cy)).rejects.toEqual(refusal("forbidden"));
  const roomId = await add("Leave", { parentId: wiki }, ben);
  await share(wiki, cy, null);
  expect(await cy.api.rooms.get.query({ roomId })).toMatchObject({
    owner: { name: "Ben" },
    everyone: null,
    people: [
      { name: "Ada", role: "editor" },
      { name: "Cy", role: "commenter" },
    ],
  });
  expect([await outlineFor(ada), await outlineFor(cy)]).toEqual(["Wiki -Leave", "Leave"]);
});

test("moving changes nobody's access, and no byte tells of a room above or below that is closed", async () => {
  const top = await add("Top", { everyone: "editor" });
  const [hidden, low] = [await add("planted-parent"), await add("Low", { everyone: "viewer" })];
  const heard: string[][] = [];
  ben.api.changes.watch.subscribe(undefined, { onData: (topics) => heard.push(topics) });
  await expect.poll(() => heard.length).toBe(1);
  const child = await add("planted-child");
  await move(child, low);
  await ada.api.rooms.rename.mutate({ roomId: child, title: "planted-renamed" });
  await ada.api.rooms.trash.mutate({ roomId: await add("planted-trashed") });
  await ada.api.threads.post.mutate({ roomId: top, text: "Notices arrive in order, so this one ends the wait." });
  await expect.poll(() => heard.slice(1)).toEqual([["threads"]]);

  await move(hidden, top);
  await move(low, hidden);
  expect(await outlineFor(ada)).toBe("Top -planted-parent --Low ---planted-renamed");
  expect(await outlineFor(ben)).toBe("Top -Low");
  expect((await ben.api.rooms.list.query()).map(({ position }) => position)).toEqual([0, 0]);
  await ben.api.rooms.duplicate.mutate({ roomId: top, inside: true });
  expect(await outlineFor(ben)).toBe("Top -Low Top (copy) -Low");
  await ben.api.rooms.get.query({ roomId: low });
  await ben.api.rooms.listTrash.query();
  expect(ben.received.join()).not.toMatch(new RegExp(`planted|${hidden}|${child}`));
});

test("a room is moved by its owner, or an editor of it who owns a room above, and only into a room that they edit", async () => {
  const [wiki, closed, readOnly] = [
    await add("Wiki", { everyone: "editor" }),
    await add("Closed"),
    await add("Rules", { everyone: "viewer" }),
  ];
  const bens = await add("Ben's", { parentId: wiki }, ben);
  await expect(move(bens, null, undefined, cy)).rejects.toEqual(refusal("forbidden", /owner can move/));
  await expect(move(bens, closed, undefined, ben)).rejects.toEqual(refusal("not_found"));
  await expect(move(bens, readOnly, undefined, ben)).rejects.toEqual(refusal("forbidden"));
  for (const beforeId of [closed, "no-such-room"])
    await expect(move(bens, null, beforeId, ben)).rejects.toEqual(refusal("conflict", /not in that place/));
  await move(bens, closed);
  // Ben sees it at the top level. Reordering it there leaves it where Ada put it.
  await move(bens, null, readOnly, ben);
  expect([await outlineFor(ada), await outlineFor(ben)]).toEqual(["Rules Closed -Ben's Wiki", "Ben's Rules Wiki"]);
});

test("the order holds however often a room is put in the same gap", async () => {
  const [d, c, b] = [await add("D"), await add("C"), await add("B"), await add("A")];
  for (let turn = 0; turn < 12; turn++) {
    await move(c, null, b);
    await move(b, null, c);
  }
  expect(await outlineFor(ada)).toBe("A B C D");
  await move(d, null, c);
  expect(await outlineFor(ada)).toBe("A B D C");
});

test("moves that race cannot close a cycle, nor can one through a room that the mover cannot open", async () => {
  const ids = [await add("A"), await add("B"), await add("C")];
  for (let round = 0; round < 4; round++) {
    const outcomes = await Promise.allSettled(ids.map((id, at) => move(id, ids[(at + 1) % 3])));
    expect(outcomes.flatMap((each) => (each.status === "rejected" ? each.reason : []))).toEqual([
      refusal("invalid_input", /inside itself/),
    ]);
    for (const id of ids) await move(id, null);
  }
  const outer = await add("Outer", { everyone: "editor" });
  const between = await add("Between", {}, ben);
  await move(between, outer, undefined, ben);
  const inner = await add("Inner", { parentId: between, everyone: "editor" }, ben);
  await expect(move(outer, inner)).rejects.toEqual(refusal("invalid_input", /inside itself/));
});

test("the depth limit counts a moved room's insides, and only rooms that the person can open", async () => {
  const chain: string[] = [];
  while (chain.length < MAX_ROOM_DEPTH) chain.push(await add("Level", { parentId: chain.at(-1) }));
  await expect(add("Deeper", { parentId: chain.at(-1) })).rejects.toEqual(refusal("invalid_input", /8 levels/));
  const pair = await add("Pair");
  await add("Inside", { parentId: pair });
  await expect(move(pair, chain.at(-2))).rejects.toEqual(refusal("invalid_input", /8 levels/));
  await move(pair, chain.at(-3));
  await share(chain.at(-1), ben, "editor");
  const deeper = await add("Deeper", { parentId: chain.at(-1) }, ben);
  expect(roomTree(await ada.api.rooms.list.query()).above(deeper)).toHaveLength(MAX_ROOM_DEPTH);
});

test("a room's sharing is offered to the rooms inside, and given only to the chosen ones of its owner", async () => {
  const roomId = await add("Wiki");
  await share(roomId, ben, "editor");
  const [chosen, spared] = [await add("Chosen", { parentId: roomId }), await add("Spared", { parentId: roomId })];
  const bens = await add("Ben's", { parentId: chosen }, ben);
  await move(await add("planted", {}, ben), roomId, undefined, ben);
  expect(await ada.api.rooms.sharedOtherwise.query({ roomId })).toEqual([]);

  await Promise.all([share(roomId, ben, null), share(roomId, cy, "commenter")]);
  expect(await ada.api.rooms.sharedOtherwise.query({ roomId })).toMatchObject([
    { id: chosen, isOwn: true },
    { id: spared, isOwn: true },
    { id: bens, isOwn: false },
  ]);
  await expect(cy.api.rooms.shareInside.mutate({ roomId })).rejects.toEqual(refusal("forbidden"));
  expect(await ada.api.rooms.shareInside.mutate({ roomId, only: [chosen, bens] })).toEqual({ changed: 1, ofOthers: 1 });
  expect([await outlineFor(cy), await outlineFor(ben)]).toEqual(["Wiki -Chosen", "Spared Ben's planted"]);
  expect(ada.received.join()).not.toContain("planted");
});

test("stars and visits are their person's own", async () => {
  const roomId = await add("Wiki", { everyone: "viewer" });
  await Promise.all([ben.api.rooms.star.mutate({ roomId }), ben.api.rooms.visit.mutate({ roomId })]);
  expect(await ada.api.rooms.list.query()).toMatchObject([{ starredAt: null, visitedAt: null }]);
  expect(await ben.api.rooms.list.query()).toMatchObject([{ starredAt: expect.any(String) }]);
  await ben.api.rooms.star.mutate({ roomId, starred: false });
  expect(await ben.api.rooms.list.query()).toMatchObject([{ starredAt: null, visitedAt: expect.any(String) }]);
  await expect(ben.api.rooms.star.mutate({ roomId: await add("Closed") })).rejects.toEqual(refusal("not_found"));
});
