import { expect, test } from "vitest";
import { parseRecoveryFile, recoveryFileText } from "./recovery-file";
import { newSeed } from "./seed";

const seed = Uint8Array.from({ length: 32 }, (_, at) => at);
const keyLine = "carrel-owner-key-1: 00010203 04050607 08090a0b 0c0d0e0f 10111213 14151617 18191a1b 1c1d1e1f fc98b8c5";
const file = recoveryFileText(seed, "ada@example.com");

test("the file says whose it is and to keep it safe", () => {
  expect(file).toContain("Account: ada@example.com");
  expect(file).toContain("Keep it safe");
  expect(file).toContain(keyLine);
});

test.each([
  ["as written", file],
  ["saved on Windows", `\uFEFF${file.replaceAll("\n", "\r\n")}`],
  ["cut down to its key", `\uFEFF${keyLine}`],
  ["typed in from paper", `  ${keyLine.toUpperCase().replaceAll(" ", "")} `],
])("a file opens %s", (_, text) => {
  expect(parseRecoveryFile(text)).toEqual(seed);
});

test("an address cannot add a key line of its own", () => {
  const own = newSeed();
  expect(parseRecoveryFile(recoveryFileText(own, `ada@example.com\n${keyLine}\u2028${keyLine}`))).toEqual(own);
});

test.each([
  [file.replace("04050607", "04050670"), "incomplete or mistyped"],
  [file.replace("04050607", "O4050607"), "incomplete or mistyped"],
  [file.slice(0, -5), "incomplete or mistyped"],
  ["name,salary\n", "not a Carrel recovery file"],
])("a damaged or unrelated file gets a clear error (%#)", (text, message) => {
  expect(() => parseRecoveryFile(text)).toThrow(
    expect.objectContaining({ code: "invalid_input", message: expect.stringContaining(message) }),
  );
});
