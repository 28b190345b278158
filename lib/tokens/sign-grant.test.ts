import { expect, test } from "vitest";
import { allows, engine, root, sign } from "@/test/sample-grant";
import { narrowToken } from "./narrow-token";
import { verifyGrant } from "./verify-grant";

const numbered = (count, name) => Array.from({ length: count }, (_, at) => name(at));

test("the expiry is rounded down to a whole second, in the token and in its terms", () => {
  const grant = sign({ expiresAt: "2030-01-01T00:00:00.900Z" });
  expect(grant.terms.expiresAt).toBe("2030-01-01T00:00:00.000Z");
  expect(() => verifyGrant(engine, grant, root.publicKey)).not.toThrow();
  expect(allows(grant.token, { now: new Date("2030-01-01T00:00:00.100Z") })).toBe(false);
});

test("a grant of a thousand fields and twenty conditions can be verified, narrowed and used", () => {
  const fieldIds = numbered(1000, (at) => `f${at}`);
  const scope = numbered(20, (at) => ({ kind: "in", field: `f${at}`, values: numbered(200, (value) => `v ${value}`) }));
  const grant = sign({ fieldIds, scope });
  verifyGrant(engine, grant, root.publicKey);
  const token = narrowToken(engine, grant.token, root.publicKey, { runId: "run-1", fieldIds, scope });
  expect(allows(token, { runId: "run-1", fieldIds, scope })).toBe(true);
});

test("a grant of no fields allows a bare count and nothing more", () => {
  const grant = sign({ fieldIds: [] });
  expect(() => verifyGrant(engine, grant, root.publicKey)).not.toThrow();
  expect(allows(grant.token, { fieldIds: [] })).toBe(true);
  expect(allows(grant.token, { fieldIds: ["f1"] })).toBe(false);
});

test.each([
  [{ fieldIds: [""] }, "invalid_input", "fieldIds"],
  [{ holderId: "someone@example.com" }, "invalid_input", "holderId"],
  [{ expiresAt: "1969-01-01T00:00:00Z" }, "invalid_input", "1970"],
  [{ scope: [{ kind: "range", field: "f1", high: "0.0000001" }] }, "invalid_input", "6 after"],
  [{ scope: [{ kind: "in", field: "f1", values: ["\ud800"] }] }, "invalid_input", "Unicode"],
  [
    { scope: [{ kind: "in", field: "f1", values: numbered(100, (at) => String(at).padEnd(1000, "x")) }] },
    "too_large",
    "fewer or shorter",
  ],
])("terms that no token can hold get an error that names the cause (%#)", (change, code, cause) => {
  expect(() => sign(change)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(cause) }));
});
