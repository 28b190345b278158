import { expect, test } from "vitest";
import { describeEntry } from "./describe-entry";

const names = new Map([
  ["ada", "Ada"],
  ["eli", "Eli"],
  ["d", "payroll"],
  ["r", "Planning"],
]);
const line = { workspaceId: "w", seq: 1, previous: "", key: "", at: "", hash: "", signature: "" };
const denial = { agent: "analyst", tool: "query", by: "rule" };

test.each([
  ["member.role_changed", { personId: "eli", role: "admin" }, "Ada made Eli an admin"],
  ["member.role_changed", { personId: "ada", role: "member" }, "Ada became a member"],
  ["release.declined", {}, "Ada declined to release a sealed block"],
  ["release.withdrawn", {}, "A proposal to release a sealed block was withdrawn"],
  ["request.fulfilled", { askerId: "eli", datasetId: "d" }, "Eli’s request for “payroll” was met in another way"],
  [
    "suggestion.not_applied",
    { roomId: "r" },
    "An accepted suggestion in “Planning” no longer applied, and is open again",
  ],
  [
    "sign_on.rules_set",
    { signUp: "domains", createWorkspace: "operator" },
    "Ada let anyone at the listed domains sign up, and only the operator create a workspace",
  ],
  ["tool.denied", { ...denial, code: "forbidden" }, "@analyst’s call to query was denied by a flow rule"],
  [
    "tool.denied",
    { ...denial, by: "contract", code: "invalid_input" },
    "@analyst’s call to query was denied by the tool’s contract (invalid input)",
  ],
  ["kite.took_off", { roomId: "r" }, "Kite took off: “Planning”, by Ada"],
])("%s reads as a sentence", (type, details, sentence) => {
  expect(describeEntry({ ...line, type, actor: { personId: "ada" }, details }, names).sentence).toBe(sentence);
});
