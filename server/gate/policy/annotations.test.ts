import { expect, test } from "vitest";
import { readEffect } from "./annotations";

test.each([
  ["permit", {}, { id: "policy-1", decision: "allow" }],
  ["forbid", { id: "no", reason: "Not\u200B now" }, { id: "no", decision: "deny", reason: "Not now" }],
  [
    "forbid",
    { decision: "modify", cap: "limit: 100, offset=0", dropField: "home address, Größe,", dropParameter: "join" },
    {
      caps: Object.entries({ limit: 100, offset: 0 }),
      dropFields: ["home address", "Größe"],
      dropParameters: ["join"],
    },
  ],
  ["forbid", { decision: "step_up" }, { approver: "asker", timeoutSeconds: 86_400 }],
  ["forbid", { decision: "step_up", approver: "admin", timeout: "30m" }, { approver: "admin", timeoutSeconds: 1800 }],
  ["forbid", { decision: "defer", until: "dawn", timeout: "7d" }, { until: "dawn", timeoutSeconds: 604_800 }],
] as const)("a %s with %j is read", (keyword, annotations, effect) => {
  expect(readEffect(keyword, annotations, "policy-1")).toMatchObject(effect);
});

test.each([
  ["permit", { decision: "step_up" }, /as a forbid/],
  ["forbid", { decision: "allow" }, /as a permit/],
  ["forbid", { decision: "constructor" }, /A @decision is one of/],
  ["forbid", { decison: "step_up" }, /has no @decison/],
  ["forbid", { timeout: "1h" }, /"deny" has no @timeout/],
  ["forbid", { id: "two words" }, /An @id is/],
  ["forbid", { decision: "modify" }, /Say what to modify/],
  ["forbid", { decision: "modify", cap: "limit: -1" }, /Write a cap as/],
  ["forbid", { decision: "step_up", approver: "anyone" }, /An @approver is one of/],
  ["forbid", { decision: "step_up", timeout: "0s" }, /Write a timeout/],
  ["forbid", { decision: "step_up", timeout: "169h" }, /at most 7 days/],
  ["forbid", { decision: "step_up", timeout: "soon" }, /Write a timeout/],
  ["forbid", { decision: "defer", until: " " }, /State the condition/],
] as const)("a %s with %j is refused", (keyword, annotations, message) => {
  expect(() => readEffect(keyword, annotations, "policy-1")).toThrow(message);
});
