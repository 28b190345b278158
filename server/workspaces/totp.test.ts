import { Secret, TOTP, URI } from "otpauth";
import { expect, test } from "vitest";
import { newTotpSecret, stepOfCode, totpAddress } from "./totp";

const SECRET = Secret.fromLatin1("12345678901234567890").base32;

// RFC 6238, appendix B, for SHA-1. Six digits are the last six of its eight.
test.each([
  [59, 0x1, "94287082"],
  [1111111109, 0x23523ec, "07081804"],
  [1111111111, 0x23523ed, "14050471"],
  [1234567890, 0x273ef07, "89005924"],
  [2000000000, 0x3f940aa, "69279037"],
  [20000000000, 0x27bc86aa, "65353130"],
])("the published code for second %i is accepted, as its own step", (seconds, step, code) => {
  expect(stepOfCode(SECRET, code.slice(2), seconds * 1000)).toBe(step);
});

test("a clock may be one step out, and no more", () => {
  const found = [-2, -1, 0, 1, 2].map((steps) => stepOfCode(SECRET, "005924", (1234567890 + steps * 30) * 1000));
  expect(found).toEqual([undefined, 0x273ef07, 0x273ef07, 0x273ef07, undefined]);
});

test("spaces and full-width digits are forgiven, and nothing else", () => {
  for (const code of ["287 082", "２８７０８２"]) expect(stepOfCode(SECRET, code, 59_000)).toBe(1);
  for (const code of ["", "28708", "2870820", "28708é", "287083"])
    expect(stepOfCode(SECRET, code, 59_000)).toBeUndefined();
});

test("an app that reads the QR code's address makes codes that are accepted", () => {
  const secret = newTotpSecret();
  const app = URI.parse(totpAddress(secret, "o'neil+a&b@acme.example")) as TOTP;
  expect(app).toMatchObject({ issuer: "Carrel", label: "o'neil+a&b@acme.example" });
  expect(stepOfCode(secret, app.generate({ timestamp: 90_000 }), 90_000)).toBe(3);
});
