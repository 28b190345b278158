import { expect, test } from "vitest";
import { recoveryFileText } from "@/lib/owner-key/recovery-file";
import { newSeed, seedFingerprint } from "@/lib/owner-key/seed";
import { readRecoveryFile } from "./owner-seed";

const seed = newSeed();
const text = `\uFEFF${recoveryFileText(seed, "zoë@example.com")}`;

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-16 LE", Buffer.from(text, "utf16le")],
  ["UTF-16 BE", Buffer.from(text, "utf16le").swap16()],
])("the browser opens a recovery file that was saved as %s", async (_, bytes) => {
  expect(await readRecoveryFile(new File([bytes], "recovery.txt"), seedFingerprint(seed))).toEqual(seed);
});
