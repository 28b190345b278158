import { expect, test } from "vitest";
import { z } from "zod";
import { describeIssue } from "./zod-issue";

test("a malformed id is described in plain words, unless its schema has a sentence", () => {
  const describe = (runId: z.ZodType) => describeIssue(z.object({ runId }).safeParse({ runId: "b1f4696f" }).error);
  expect(describe(z.uuid())).toBe("runId: That is not an id. Give all 36 characters of one.");
  expect(describe(z.uuid("There is no such run."))).toBe("There is no such run.");
});
