import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { hashEntry } from "./hash-entry";

const folder = path.join(process.env.CARREL_CORPUS, "vectors/jcs");

test.each(readdirSync(path.join(folder, "input")))("the RFC 8785 vector %s gives its published bytes", (name) => {
  const { body, hash } = hashEntry(JSON.parse(readFileSync(path.join(folder, "input", name), "utf8")));
  const hex = readFileSync(path.join(folder, "outhex", name.replace(".json", ".txt")), "utf8").replace(/\s/g, "");
  expect(body).toBe(readFileSync(path.join(folder, "output", name), "utf8"));
  expect(hash).toBe(createHash("sha256").update(Buffer.from(hex, "hex")).digest("hex"));
});
