import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { previewFile } from "./dataset-preview";

const folder = await mkdtemp(join(tmpdir(), "carrel-preview-"));
afterAll(() => rm(folder, { recursive: true }));

test("a preview holds the first rows, or all of them", async () => {
  const path = join(folder, "flags.csv");
  const rows = Array.from({ length: 60 }, (_, i) => [i, i % 2 === 0]);
  await writeFile(path, `id,even\n${rows.join("\n")}`);
  expect(await previewFile(path, {}, false)).toMatchObject({ rowCount: 60, rows: rows.slice(0, 50) });
  expect(await previewFile(path, {}, true)).toMatchObject({ rowCount: 60, rows });
});

test("a missing file and a folder are each named for what they are", async () => {
  await expect(previewFile(join(folder, "none.csv"), {}, false)).rejects.toMatchObject({ code: "not_found" });
  await expect(previewFile(folder, {}, false)).rejects.toThrow("is a folder");
});
