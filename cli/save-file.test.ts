import path from "node:path";
import { expect, test } from "vitest";
import { checkOutFile } from "./save-file";

test("a file can be saved only in a folder that exists", async () => {
  await expect(checkOutFile("new.zip")).resolves.toBeUndefined();
  for (const folder of [path.join(import.meta.dirname, "missing"), import.meta.filename]) {
    await expect(checkOutFile(path.join(folder, "new.zip"))).rejects.toThrow(`there is no folder "${folder}"`);
  }
});
