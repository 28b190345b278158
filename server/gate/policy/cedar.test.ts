import { expect, test } from "vitest";
import { QUERY_FACTS } from "../../../test/policy-contracts";
import { withCedar } from "./cedar";
import { compilePolicy } from "./compile-policy";
import { decide } from "./decide";

const inSlot = (keyword: string) => ({ ...compilePolicy(`${keyword} (principal, action, resource);`), slot: "shared" });
const allows = (policy: ReturnType<typeof inSlot>) => decide(policy, QUERY_FACTS, new Date()).allowed;

test("an instance that overflowed is replaced, and the next is given the policies again", () => {
  const policy = inSlot("permit");
  expect(allows(policy)).toBe(true);
  const first = withCedar((cedar) => cedar);
  expect(withCedar((cedar) => cedar) === first).toBe(true);
  const tooDeep = `permit (principal, action, resource) when { ${"(".repeat(5000)}true${")".repeat(5000)} };`;
  expect(() => withCedar((cedar) => cedar.policyToJson(tooDeep))).toThrow();
  expect(withCedar((cedar) => cedar) === first).toBe(false);
  expect(allows(policy)).toBe(true);
});

test("policies that share a slot are each decided by their own text", () => {
  const [open, closed] = [inSlot("permit"), inSlot("forbid")];
  expect([open, closed, open].map(allows)).toEqual([true, false, true]);
});

test("a policy whose id is a name that every object has still denies", () => {
  const text = 'permit (principal, action, resource); @id("__proto__") forbid (principal, action, resource);';
  expect(allows({ ...compilePolicy(text), slot: "shared" })).toBe(false);
});
