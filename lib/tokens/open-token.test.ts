import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { allows, appendSource, engine, rework, root, sign, signSource, terms } from "@/test/sample-grant";
import { authorityBlock } from "./grammar";
import { withToken } from "./open-token";

const { token } = sign();
const FIELDS_CHECK = 'check if plan_fields($v), {"f1"}.contains($v);';

function expectNeverEvaluated(candidate, message = "not in the form of a Carrel grant") {
  const evaluate = vi.fn();
  expect(() => withToken(engine, candidate, root.publicKey, evaluate)).toThrow(
    expect.objectContaining({ code: "invalid_token", message: expect.stringContaining(message) }),
  );
  expect(evaluate).not.toHaveBeenCalled();
  expect(allows(candidate)).toBe(false);
}

test("a block in the grammar is accepted, whoever appended it", () => {
  expect(allows(appendSource(token, FIELDS_CHECK))).toBe(true);
});

test.each([
  ["a fact", 'plan_fields({"f1"});'],
  ["a right", `right("${terms.workspaceId}", "${terms.datasetId}", "query");`],
  ["a rule", "holder($v) <- run($v);"],
  ["a join", "check if holder($a), holder($b), holder($c);"],
  ["an alternative", 'check if plan_fields($v), {"f9"}.contains($v) or true;'],
  ["a regular expression", 'check if holder($v), $v.matches("3");'],
  ["a closure", 'check if plan_fields($v), $v.all($f -> $f == "f1");'],
  ["another kind of check", 'check all plan_fields($v), {"f1"}.contains($v);'],
  ["a check that trusts other blocks", 'check if plan_fields($v), {"f1"}.contains($v) trusting previous;'],
  ["too many checks", FIELDS_CHECK.repeat(33)],
])("an appended block with %s is refused before evaluation", (_, source) => {
  expectNeverEvaluated(appendSource(token, source));
});

test("a string that prints as a check of its own is refused", () => {
  const value = 'f1"}.contains($v);\ncheck if plan_fields($v), {"f1';
  expectNeverEvaluated(
    appendSource(token, "check if plan_fields($v), {fields}.contains($v);", { fields: { set: [value] } }),
  );
});

test("a string that would be printed thousands of times is refused", () => {
  const check = `check if holder(${Array(3000).fill("{long}").join(", ")});`;
  const untouched = { use: vi.fn() };
  const candidate = appendSource(token, check, { long: "x".repeat(20_000) });
  expect(() => withToken(untouched, candidate, root.publicKey, vi.fn())).toThrow("not in the form");
  expect(untouched.use).not.toHaveBeenCalled();
});

test("a third party's block is refused, even in the grammar", () => {
  const candidate = rework(token, (parsed, { BlockBuilder, KeyPair, SignatureAlgorithm }) => {
    const party = new KeyPair(SignatureAlgorithm.Ed25519);
    const block = new BlockBuilder();
    block.addCode(FIELDS_CHECK);
    const signed = parsed.getThirdPartyRequest().createBlock(party.getPrivateKey(), block);
    return parsed.appendThirdPartyBlock(party.getPublicKey(), signed);
  });
  expectNeverEvaluated(candidate);
});

test("a sealed token is refused", () => {
  expectNeverEvaluated(rework(token, (parsed) => parsed.sealToken()));
});

test.each(["right(", "time(", "holder(", "plan_fields("])("a first block without %s…) is refused", (part) => {
  const statements = authorityBlock(terms).filter((statement) => !statement.includes(part));
  expectNeverEvaluated(signSource(statements.join("\n")));
});

test("a token that is too long or too deep is refused", () => {
  expectNeverEvaluated("A".repeat(250_004), "too large");
  expectNeverEvaluated("A".repeat(250_000));
  expectNeverEvaluated(
    Array(16)
      .fill(FIELDS_CHECK)
      .reduce((chain, check) => appendSource(chain, check), token),
  );
});

test.each(["", "not a token", "é", "AAAA", "A===", token.slice(0, 200), `${token}\n`])(
  "text %# is no token",
  (text) => {
    expect(allows(text)).toBe(false);
  },
);

test("a token with any one bit changed is refused", () => {
  const bytes = Buffer.from(token, "base64url");
  const damage = fc.property(fc.nat(bytes.length - 1), fc.nat(7), (at, bit) => {
    const changed = Buffer.from(bytes.map((byte, index) => (index === at ? byte ^ (1 << bit) : byte)));
    expect(allows(changed.toString("base64").replaceAll("+", "-").replaceAll("/", "_"))).toBe(false);
  });
  fc.assert(damage, { seed: 11, numRuns: 500 });
});
