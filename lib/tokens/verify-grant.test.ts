import { expect, test } from "vitest";
import { allows, engine, otherId, otherRoot, root, sign, signSource, terms } from "@/test/sample-grant";
import { authorityBlock } from "./grammar";
import { narrowToken } from "./narrow-token";
import { verifyGrant } from "./verify-grant";

const list = { kind: "in", field: "f1", values: ["R&D", "Sales", "admin", ""] };
const range = { kind: "range", field: "f2", low: "-1.5" };
const scoped = { ...terms, scope: [list, range] };
const refusal = expect.objectContaining({ code: "invalid_token" });
const verifying = (signed) => () => verifyGrant(engine, signed, root.publicKey);

test("a stored grant still verifies and allows its plan", () => {
  const token =
    "EukECv4DCiQxMTExMTExMS0xMTExLTQxMTEtODExMS0xMTExMTExMTExMTEKJDIyMjIyMjIyLTIyMjItNDIyMi04MjIyLTIyMjIyMjIyMjIy" +
    "MgoBdAoGaG9sZGVyCgF2CiQzMzMzMzMzMy0zMzMzLTQzMzMtODMzMy0zMzMzMzMzMzMzMzMKC3BsYW5fZmllbGRzCgJmMQoCZjIKAmYzCgdw" +
    "bGFuX2luCgAKBVIlMjZECgVTYWxlcwoKcGxhbl9yYW5nZQoCbG8KAmhpGAMiEgoQCAQSAxiACBIDGIEIEgIYGzIoCiYKAggbEgcIBRIDCIII" +
    "GhcKBQoDCIIICggKBiCAse-GBwoEGgIIADIqCigKAggbEggIgwgSAwiECBoYCgkKBzoFCgMYhQgKBQoDCIQICgQaAggFMjQKMgoCCBsSCAiG" +
    "CBIDCIQIGiIKEwoROg8KAxiHCAoDGIgICgMYiQgKBQoDCIQICgQaAggFMj0KOwoCCBsSDQiKCBIDGIcIEgMIhAgaJgoXChU6EwoCGA0KAxiL" +
    "CAoDGIwICgMYjQgKBQoDCIQICgQaAggFMlUKUwoCCBsSEgiOCBIDGIgIEgMIjwgSAwiQCBocCgUKAwiPCAoNCgsQoLmk________AQoEGgII" +
    "AxobCgUKAwiQCAoMCgoQ__________9_CgQaAggCEiQIABIgllhy5hwINgdNbQ4SYIikUeUTwI2GzCOcRQ74zVMM1sQaQGAGPfZcteqTT-g2" +
    "rf9nmVfuryWz2RDvlQqpVyNAPHbflQl1M4jpsDlAZDAYOxqO-DoN0uGcUCvJGIW8s6EGqQ0iIgogJus-Qp0LB88ONkgiPma9dMuV6WK2_xr3" +
    "8y_bIYOKleA=";
  expect(verifyGrant(engine, { terms: scoped, token }, root.publicKey).revocationId).toBe(
    "60063df65cb5ea934fe836adff679957eeaf25b3d910ef950aa95723403c76df" +
      "9509753388e9b039406430183b1a8ef83a0dd2e19c502bc91885bcb3a106a90d",
  );
  expect(allows(token, { scope: scoped.scope })).toBe(true);
  expect(allows(token, { scope: [list] })).toBe(false);
});

test("the order of fields, conditions and values does not matter", () => {
  const reordered = {
    ...terms,
    fieldIds: ["f3", "f1", "f2"],
    scope: [range, { ...list, values: list.values.toReversed() }],
  };
  expect(verifying({ terms: reordered, token: sign(scoped).token })).not.toThrow();
});

test("signing the same terms again gives a grant that is revoked separately", () => {
  expect(verifying(sign())().revocationId).not.toBe(verifying(sign())().revocationId);
});

test.each([
  { workspaceId: otherId },
  { datasetId: otherId },
  { holderId: otherId },
  { fieldIds: ["f1", "f2"] },
  { fieldIds: ["f1", "f2", "f3", "f4"] },
  { scope: [list] },
  { scope: [list, range, { ...list, field: "f3" }] },
  { scope: [{ ...list, values: ["Sales"] }, range] },
  { scope: [list, { ...range, low: "-1.4" }] },
  { scope: [list, { ...range, high: "9" }] },
  { scope: [list, { ...range, high: "text" }] },
  { expiresAt: "2030-01-01T00:00:01.000Z" },
  { expiresAt: "2029-12-31T23:59:59.000Z" },
  { expiresAt: "2030-01-01T00:00:00.500Z" },
])("terms that differ from the token by %j are refused", (change) => {
  expect(verifying({ terms: { ...scoped, ...change }, token: sign(scoped).token })).toThrow(refusal);
});

test("a grant is refused under another key (P2)", () => {
  expect(() => verifyGrant(engine, sign(), otherRoot.publicKey)).toThrow(refusal);
});

test("a token that says more than its terms is refused", () => {
  const source = authorityBlock(terms).join("\n");
  expect(verifying({ terms, token: signSource(source) })).not.toThrow();
  for (const token of [
    signSource(`${source} check if run($v), {"run-1"}.contains($v);`),
    signSource(`${source} right("${terms.workspaceId}", "${otherId}", "query");`),
    signSource(`${source} plan_fields({"f1"});`),
    narrowToken(engine, sign().token, root.publicKey, {}),
  ]) {
    expect(verifying({ terms, token })).toThrow(refusal);
  }
});

test("one string that prints like three fields is not taken for them", () => {
  const source = authorityBlock(terms).join("\n").replace('{"f1", "f2", "f3"}', "{fields}");
  expect(verifying({ terms, token: signSource(source, { fields: { set: ['f1", "f2", "f3'] } }) })).toThrow(refusal);
});
