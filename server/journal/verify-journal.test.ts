import { createHash, generateKeyPairSync, sign } from "node:crypto";
import canonicalize from "canonicalize";
import { expect, test } from "vitest";
import { verifyJournal } from "./verify-journal";

function newKey() {
  const { privateKey } = generateKeyPairSync("ed25519");
  return { privateKey, hex: Buffer.from(privateKey.export({ format: "jwk" }).x, "base64url").toString("hex") };
}
const [first, second, forger] = [newKey(), newKey(), newKey()];

/** Continues `start` with well-formed entries, as anyone with the keys could. */
function chain(start: string[], ...steps) {
  const lines = [...start];
  for (const { key, ...rest } of steps) {
    const { seq = 0, hash: previous = "0".repeat(64) } = JSON.parse(lines.at(-1) ?? "{}");
    const entry = { workspaceId: "w", seq: seq + 1, previous, key: key.hex, at: "2030-01-01T00:00:00.000Z" };
    Object.assign(entry, { type: "test.entry", actor: { kind: "system" }, details: { n: 1, name: "Zoë" }, ...rest });
    const hash = createHash("sha256").update(canonicalize(entry)).digest();
    const signature = sign(null, hash, key.privateKey).toString("hex");
    lines.push(JSON.stringify({ ...entry, hash: hash.toString("hex"), signature }));
  }
  return lines;
}
const by = (key, rest = {}) => ({ key, ...rest });
const handOver = (key, next) => by(key, { type: "journal.key_rotated", details: { nextKey: next.hex } });

const real = chain([], by(first), by(first), handOver(first, second), by(second), by(second));
const [a, b, c, d, e] = real;
const badAt = (firstBad: number, reason = /./) => ({
  ok: false,
  entries: firstBad - 1,
  firstBad,
  reason: expect.stringMatching(reason),
});

test("a rotated journal verifies under its first key, a later one, or none (P8)", async () => {
  for (const key of [first.hex, second.hex.toUpperCase(), undefined]) {
    expect(await verifyJournal(real, key)).toEqual({
      ok: true,
      entries: 5,
      key: first.hex,
      keys: [first.hex, second.hex],
    });
  }
});

test.each([
  ["edited", [a, b.replace("Zoë", "Zoe"), c, d, e], /hash/],
  ["removed", [a, c, d, e], /entry 3 stands in its place/],
  ["swapped", [a, c, b, d, e], /entry 3 stands in its place/],
  ["repeated", [a, a, b, c, d, e], /entry 1 stands in its place/],
  ["given another's signature", [a, b.replace(JSON.parse(b).signature, JSON.parse(a).signature), c], /signature/],
  ["given more after its signature", [a, b.replace(/"}$/, 'zz"}'), c], /signature/],
  ["re-signed with another key", [...chain([a], by(forger)), c, d, e], /another key/],
  ["re-signed, with all after it", chain([a], by(forger), handOver(forger, second), by(forger)), /another key/],
  ["from another journal", [...chain([a], by(first, { workspaceId: "x" })), c], /another journal/],
  ["cut in the middle", [a, b.slice(0, 90), c], /not JSON/],
  ["given a key twice", [a, b.replace('"type":', '"type":"grant.added","type":'), c], /twice/],
  ["given a key twice, in escapes", [a, b.replace('"n":', '"\\u006e":7,"n":'), c], /twice/],
  ["given digits that parsing drops", [a, b.replace('"n":1', '"n":1.00000000000000000001'), c], /number/],
  ["given a number out of range", [a, b.replace('"n":1', '"n":1e999'), c], /number/],
  ["given a __proto__", [a, b.replace("{", '{"__proto__":{"note":"x"},'), c], /hash/],
  ["given half a surrogate pair", [a, b.replace("Zoë", "\\ud800"), c], /canonical/],
])("an entry that was %s is named, whichever key is given", async (_, lines, reason) => {
  for (const key of [undefined, first.hex, second.hex])
    expect(await verifyJournal(lines, key)).toEqual(badAt(2, reason));
});

test("a journal that was signed anew throughout is consistent, and fails by a key or a head", async () => {
  const forged = chain([], ...Array(5).fill(by(forger)));
  expect(await verifyJournal(forged)).toMatchObject({ ok: true });
  expect(await verifyJournal(forged, first.hex)).toEqual(badAt(1));
  expect(await verifyJournal(forged, undefined, [e])).toEqual(badAt(5, /here or earlier/));
  expect(await verifyJournal([forged[0], b, c], first.hex)).toEqual(badAt(1));
});

test("a later key does not vouch for a forged beginning that only names it", async () => {
  const forged = chain([], by(forger), by(forger), handOver(forger, second));
  expect(await verifyJournal(forged, second.hex)).toEqual(badAt(1));
  expect(await verifyJournal([...forged, d, e], second.hex)).toEqual(badAt(1));
});

test("a retired key signs nothing more", async () => {
  expect(await verifyJournal(chain([a, b, c], by(first)), first.hex)).toEqual(badAt(4, /another key/));
  expect(await verifyJournal(chain([a, b], by(first), by(first)), second.hex)).toEqual(badAt(1));
});

test("a head shows a cut-off tail, a fork and another journal", async () => {
  expect(await verifyJournal(real, first.hex, [d])).toMatchObject({ ok: true, entries: 5, head: 4 });
  expect(await verifyJournal([a, b], first.hex, [e])).toEqual(badAt(3, /cut off/));
  expect(await verifyJournal([a, b, c, d], second.hex, [e, a])).toEqual(badAt(5, /cut off/));
  const fork = chain([a], by(first, { details: {} }), by(first), by(first));
  expect(await verifyJournal(fork, first.hex, [d])).toEqual(badAt(4, /here or earlier/));
  expect(await verifyJournal(fork, first.hex, [a, b, c, d])).toEqual(badAt(2, /from here$/));
  const foreign = chain([], by(forger, { workspaceId: "x" }));
  expect(await verifyJournal(real, first.hex, foreign)).toEqual(badAt(1, /another journal/));
});

test("a head that cannot be relied on fails, and blames no entry", async () => {
  const otherB = chain([a], by(first, { details: {} }))[1];
  for (const head of [[], [e.replace('"seq":5', '"seq":2')], ["{}"], [b, otherB]])
    expect(await verifyJournal(real, first.hex, head)).toEqual({
      ok: false,
      entries: 0,
      reason: expect.stringMatching(/head's file/),
    });
});

test("spacing, escapes and the order of keys do not matter", async () => {
  const reordered = (line: string) => Object.fromEntries(Object.entries(JSON.parse(line)).reverse());
  const indented = real.flatMap((line) => JSON.stringify(reordered(line), null, 2).replace("ë", "\\u00eb").split("\n"));
  expect(await verifyJournal(indented, first.hex, indented)).toMatchObject({ ok: true, entries: 5, head: 5 });
});
