import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { z } from "zod";
import { querySchema } from "../../../lib/data/query";
import { portableSchema } from "./portable-schema";

test("a schema that holds itself is written out without references, and still takes a deep query", () => {
  const schema = portableSchema(z.toJSONSchema(querySchema, { target: "draft-7", io: "input" }));
  expect(JSON.stringify(schema)).not.toMatch(/\$ref|definitions|allOf|oneOf/);
  const fits = new Ajv({ allowUnionTypes: true }).compile(schema);
  const select = [{ fn: "sum", expr: { op: "*", args: ["price", { op: "-", args: [1, "discount"] }] } }];
  const where = [{ or: [{ not: { and: [{ field: "id", op: "is_null" }] } }] }];
  expect(fits({ from: "orders", select, where })).toBe(true);
  expect(fits({ from: "orders", where: [{ field: "id", op: "like" }] })).toBe(false);
});
