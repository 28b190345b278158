import { expect, test } from "vitest";
import { z } from "zod";
import { randomId } from "./random-id";

test("ids are distinct version 4 UUIDs", () => {
  const ids = new Set(Array.from({ length: 500 }, randomId));
  expect(z.array(z.uuidv4()).parse([...ids])).toHaveLength(500);
});
