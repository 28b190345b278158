import fs from "node:fs/promises";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { BODY_FIELD } from "@/lib/editor/schema";
import { openRoom } from "../../test/room-client";
import { testHost } from "../../test/test-host";

const host = testHost();

async function readTrace(name: string) {
  const file = await fs.readFile(path.join(process.env.CARREL_CORPUS, "editing-traces", `${name}.json.gz`));
  return JSON.parse(gunzipSync(file).toString());
}

const textIn = (document: Y.Doc) => document.getXmlFragment(BODY_FIELD).get(0).get(0);
const textOf = ({ provider }) => textIn(provider.document).toString();

function type(document: Y.Doc, patches) {
  const text = textIn(document);
  document.transact(() => {
    for (const [at, deleted, inserted] of patches) {
      text.delete(at, deleted);
      text.insert(at, inserted);
    }
  });
}

/** Two people in a room whose one paragraph is empty. */
async function twoInARoom() {
  const workspace = await host.addWorkspace();
  const people = [await workspace.addMember("Ada"), await workspace.addMember("Ben")];
  const { id: roomId } = await people[0].api.rooms.create.mutate({ title: "T", markdown: "x", everyone: "editor" });
  const clients = [await openRoom(people[0], roomId), await openRoom(people[1], roomId)];
  type(clients[0].provider.document, [[0, 1, ""]]);
  await expect.poll(() => textOf(clients[1])).toBe("");
  return { people, roomId, clients };
}

async function expectWholeAfterRestart({ people, roomId, clients }, endContent: string) {
  await expect.poll(() => clients.every((client) => client.isSaved())).toBe(true);
  for (const client of clients) await expect.poll(() => textOf(client)).toBe(endContent);
  // With nobody left to send it again, the text can only come from the database.
  clients.forEach((client) => client.close());
  await host.stop();
  await host.start();
  expect(textOf(await openRoom(people[0], roomId))).toBe(endContent);
}

test("two people's keystrokes, made at once, converge on the recorded text and survive a restart", async () => {
  const { txns, endContent } = await readTrace("friendsforever");
  const room = await twoInARoom();
  // A keystroke's position is within the text as its author saw it then, so each is typed on a copy that is held at
  // that point. `seen` counts how many of each person's keystrokes that text had.
  const typists = room.clients.map(({ provider: { document } }) => {
    const [copy, made, clocks] = [new Y.Doc(), [], []];
    Y.applyUpdate(copy, Y.encodeStateAsUpdate(document));
    copy.on("update", (update, origin) => {
      if (origin === "other") return;
      made.push(update);
      clocks.push(Y.getState(copy.store, copy.clientID));
    });
    return { document, copy, made, clocks, taken: 0 };
  });
  const seen = [];
  for (const { agent, parents, patches } of txns) {
    const [me, other] = [typists[agent], typists[1 - agent]];
    const counts = [0, 1].map((who) => Math.max(0, ...parents.map((parent) => seen[parent][who])));
    while (me.taken < counts[1 - agent]) Y.applyUpdate(me.copy, other.made[me.taken++], "other");
    // What the keystroke builds on must have come over the socket.
    while (Y.getState(me.document.store, other.copy.clientID) < (other.clocks[me.taken - 1] ?? 0)) {
      await new Promise((resolve) => me.document.once("update", resolve));
    }
    type(me.copy, patches);
    Y.applyUpdate(me.document, me.made.at(-1));
    seen.push(counts.with(agent, me.made.length));
  }
  await expectWholeAfterRestart(room, endContent);
  const { recent, versions } = await room.people[0].api.history.list.query({ roomId: room.roomId });
  const authors = [recent, ...versions].flatMap((version) => version?.authors ?? []);
  expect(new Set(authors.map(({ name }) => name))).toEqual(new Set(["Ada", "Ben"]));
}, 120_000);

test("the same keystrokes in one line are whole when the server restarts in the middle of them", async () => {
  const { txns, endContent } = await readTrace("friendsforever_flat");
  const room = await twoInARoom();
  for (const [index, { patches }] of txns.entries()) {
    type(room.clients[0].provider.document, patches);
    if (index % 100 === 0) await new Promise(setImmediate);
    if (index === 12_000) await host.stop();
    if (index === 14_000) await host.start();
  }
  await expectWholeAfterRestart(room, endContent);
}, 120_000);
