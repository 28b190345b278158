import type { ZodError } from "zod";

/** The first problem, with its place. A message that is already a whole sentence stands alone. */
export function describeIssue({ issues: [issue] }: ZodError): string {
  if (!issue) return "The input is not valid.";
  if (issue.message.endsWith(".")) return issue.message;
  return issue.path.length > 0 ? `${issue.path.join(".")}: ${issue.message}.` : `${issue.message}.`;
}
