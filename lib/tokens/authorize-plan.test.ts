import { describe, expect, test } from "vitest";
import { allows, engine, otherId, otherRoot, plan, root, sign } from "@/test/sample-grant";
import { authorizePlan } from "./authorize-plan";
import { narrowToken } from "./narrow-token";
import { verifyGrant } from "./verify-grant";

const list = (...values) => ({ kind: "in", field: "f1", values });
const range = (low, high) => ({ kind: "range", field: "f1", low, high });

test("a grant allows its fields, some of them or a bare count, and no other field", () => {
  const { token } = sign();
  expect(allows(token, { fieldIds: ["f3", "f1", "f2"] })).toBe(true);
  expect(allows(token, { fieldIds: ["f2"] })).toBe(true);
  expect(allows(token, { fieldIds: [] })).toBe(true);
  expect(allows(token, { fieldIds: ["f1", "f4"] })).toBe(false);
  expect(allows(token, { fieldIds: ["f"] })).toBe(false);
});

test.each(["workspaceId", "datasetId", "holderId"])("a token is refused for another %s", (key) => {
  const { token } = sign();
  expect(allows(token)).toBe(true);
  expect(allows(token, { [key]: otherId })).toBe(false);
});

test("a token is refused under any other root key (P2)", () => {
  const { token } = sign();
  expect(allows(token)).toBe(true);
  for (const key of [otherRoot.publicKey, "", "not hex", "00".repeat(32)]) expect(allows(token, {}, key)).toBe(false);
});

test("a token bound to a run serves that run alone (P3)", () => {
  const token = narrowToken(engine, sign().token, root.publicKey, { runId: "run-1" });
  expect(allows(token, { runId: "run-1" })).toBe(true);
  expect(allows(token, { runId: "run-2" })).toBe(false);
  expect(allows(token, { runId: null })).toBe(false);
});

test("a token ends at its earliest expiry, even for a plan that passed before", () => {
  const expiresAt = "2029-06-01T00:00:00.000Z";
  const token = narrowToken(engine, sign().token, root.publicKey, { expiresAt });
  const at = (now) => () => authorizePlan(engine, token, root.publicKey, { ...plan, now: new Date(now) });
  expect(at("2029-05-31T23:59:59.999Z")).not.toThrow();
  expect(at(expiresAt)).toThrow("The token has expired.");
});

test("a narrowed token carries its parent's revocation id first", () => {
  const grant = sign();
  const token = narrowToken(engine, grant.token, root.publicKey, { fieldIds: ["f1"] });
  authorizePlan(engine, token, root.publicKey, plan).revocationIds.length = 0;
  expect(authorizePlan(engine, token, root.publicKey, plan).revocationIds).toEqual([
    verifyGrant(engine, grant, root.publicKey).revocationId,
    expect.stringMatching(/^[0-9a-f]{128}$/),
  ]);
});

test("a repeated plan is answered without Biscuit, until a thousand others have passed", () => {
  let evaluations = 0;
  const counting = { use: (work) => (evaluations++, engine.use(work)) };
  const { token } = sign();
  const ask = (runId) => authorizePlan(counting, token, root.publicKey, { ...plan, runId });
  ask(null);
  ask(null);
  expect(evaluations).toBe(1);
  for (let run = 0; run < 1000; run++) ask(`run-${run}`);
  ask(null);
  expect(evaluations).toBe(1002);
});

describe("scopes", () => {
  test.each([
    [list("eu", "us"), list("eu"), true],
    [list("eu", "us"), list("eu", "uk"), false],
    [list("eu"), undefined, false],
    [list("eu"), { ...list("eu"), field: "f2" }, false],
    [list("3", "4"), range("3", "3"), true],
    [list("3", "4"), range("3", "4"), false],
    [list("3"), range(undefined, undefined), false],
    [range("-1.5", "5"), range("-1.5", "5"), true],
    [range("-1.5", "5"), range("-1.500001", "5"), false],
    [range("-1.5", "5"), list("5", "-1", "0"), true],
    [range("-1.5", "5"), list("0", "6"), false],
    [range("-1.5", "5"), list("0", "text"), false],
    [range("0", undefined), range("1", undefined), true],
    [range("0", undefined), range(undefined, "1"), false],
    [range(undefined, "0"), range("-1", undefined), false],
    [range(undefined, undefined), list("text"), true],
    [range(undefined, undefined), undefined, false],
    [range("0", "5"), range("1", "5.0000001"), false],
    // As doubles, these two bounds would be the same number.
    [range("0", "999999999999.999998"), range("0", "999999999999.999998"), true],
    [range("0", "999999999999.999998"), range("0", "999999999999.999999"), false],
    [range("1960-01-01", "2024-12-31"), list("1969-07-20", "2024-12-31"), true],
    [range("1960-01-01", "2024-12-31"), list("1959-12-31"), false],
    [range(undefined, "2024-01-01T09:00:00.000Z"), list("2024-01-01T09:00:00.001Z"), false],
  ])("a token over %j, asked for %j: %s", (granted, asked, expected) => {
    expect(allows(sign({ scope: [granted] }).token, { scope: asked ? [asked] : [] })).toBe(expected);
  });

  test("a plan cannot offer two facts for one field", () => {
    expect(allows(sign({ scope: [list("eu")] }).token, { scope: [list("eu"), list("us")] })).toBe(false);
  });

  test("a refusal repeats none of the scope's values", () => {
    const { token } = sign({ scope: [list("Skunkworks")] });
    expect(() => authorizePlan(engine, token, root.publicKey, plan)).toThrow(
      expect.toSatisfy((error) => error.message === "The token does not allow this read." && !error.cause),
    );
  });
});

describe("text stays text", () => {
  const awkward = [
    "",
    'eu", "us',
    '"}.contains($v) or true; //',
    'x"); plan_in("f1", {"eu"}); //',
    "a\nallow if true;",
    "back\\slash\\",
    "{parameter}",
    "%22",
    '"',
    "it's (not) *so*~!",
    "admin",
    "Zürich 東京 🙂",
    "Zu\u0308rich 東京 🙂",
    "\uFEFF\0\r\t",
  ];

  test.each(awkward)("%j matches itself and nothing else", (value) => {
    const grant = sign({ scope: [list(value)] });
    expect(() => verifyGrant(engine, grant, root.publicKey)).not.toThrow();
    const matches = [...awkward, "eu", "us"].filter((each) => allows(grant.token, { scope: [list(each)] }));
    expect(matches).toEqual([value]);
  });

  test.each(awkward)("%j is no more than a name as a run, a field or a holder", (name) => {
    const bound = narrowToken(engine, sign().token, root.publicKey, { runId: name });
    expect(allows(bound, { runId: name })).toBe(true);
    expect(allows(bound, { runId: null })).toBe(false);
    expect(allows(bound, { runId: name, fieldIds: [name] })).toBe(false);
    expect(allows(bound, { runId: name, holderId: name })).toBe(false);
  });
});
