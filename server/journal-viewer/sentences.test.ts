import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { sentences } from "./sentences";

test("each type of entry that the server's code names has a sentence", () => {
  const server = path.join(import.meta.dirname, "..");
  const types = readdirSync(server, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !/\.test\.ts$|generated/.test(file))
    .flatMap((file) => readFileSync(path.join(server, file), "utf8").match(/\btype: [^,}\n]+/g) ?? [])
    .flatMap((written) => written.match(/(?<=")[a-z_]+\.[a-z_.]+(?=")/g) ?? []);
  expect(types).toEqual(expect.arrayContaining(["member.left", "member.removed", "budget.warned"]));
  expect(types.filter((type) => !(type in sentences))).toEqual([]);
});
