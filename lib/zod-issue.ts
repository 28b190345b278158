import type { core, ZodError } from "zod";

const NOT_AN_ID = "That is not an id. Give all 36 characters of one";

/** Where several shapes are possible, the one that the input got furthest into is the one that was meant. */
function innermost(issue: core.$ZodIssue): core.$ZodIssue {
  if (issue.code !== "invalid_union") return issue;
  const inner = issue.errors
    .toSorted((a, b) => a.length - b.length)
    .flatMap((branch) => branch.slice(0, 1).map(innermost));
  const [best] = inner
    .filter(({ path, code }) => path.length > 0 || code !== "invalid_type")
    .sort((a, b) => b.path.length - a.path.length);
  return best ? { ...best, path: [...issue.path, ...best.path] } : issue;
}

/** The first problem, with its place. A message that is already a whole sentence stands alone. */
export function describeIssue({ issues: [first] }: ZodError): string {
  if (!first) return "The input is not valid.";
  const issue = innermost(first);
  if (issue.message.endsWith(".")) return issue.message;
  const { path } = issue;
  const message = issue.code === "invalid_format" && issue.format === "uuid" ? NOT_AN_ID : issue.message;
  return path.length > 0 ? `${path.join(".")}: ${message}.` : `${message}.`;
}
