import { expect, test } from "vitest";
import { compilePattern, matchesPattern } from "./pattern";

test.each([
  ["file", "drafts/*.md", ["drafts/plan.md"], ["drafts/old/plan.md", "Drafts/plan.md", "drafts/plan-md"]],
  ["file", "drafts/**", ["drafts/plan.md", "drafts/old/plan.md"], ["drafts", "my/drafts/a"]],
  ["file", "**/.env", [".env", "app/.env", "/app/.env"], ["app/my.env"]],
  ["file", "a?[b]", ["a?[b]"], ["axb", "dir/a?[b]"]],
  ["exec", "git", ["git", "/usr/bin/git"], ["gitk", "git/hook"]],
  ["exec", "bin/*", ["bin/git"], ["git", "/usr/bin/git"]],
  ["endpoint", "*", ["crm.example.com", "10.0.0.1:80/a/b"], []],
  ["endpoint", "*.example.com", ["CRM.example.com", "eu.crm.example.com:8443"], ["example.com", "o.org/a.example.com"]],
  ["endpoint", "example.com", ["https://ann@example.com?a"], ["https://example.com:1@other.org", "example.com.org"]],
  ["endpoint", "example.com:8443", ["example.com:8443", "https://example.com:8443/a"], ["example.com"]],
  ["endpoint", "example.com/v1/**", ["example.com/v1/people"], ["example.com/v2/people"]],
  ["endpoint", "[2001:db8::1]", ["[2001:DB8::1]:443"], ["[2001:db8::1:443]"]],
] as const)("%s %j matches %j and not %j", (kind, text, matching, others) => {
  const pattern = compilePattern(kind, text);
  expect([...matching, ...others].filter((target) => matchesPattern(pattern, target))).toEqual(matching);
});

test("a pattern on which backtracking would never end is answered", () => {
  expect(matchesPattern(compilePattern("file", `${"**a*a".repeat(90)}b`), "a".repeat(5000))).toBe(false);
});
