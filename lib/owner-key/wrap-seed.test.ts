import { expect, test, vi } from "vitest";
import { newSeed, seedFingerprint } from "./seed";
import { unwrapSeed, wrapSeed } from "./wrap-seed";
import { wrappedSeedSchema } from "./wrapped-seed";

const stored = {
  version: 1,
  fingerprint: "fc98b8c5984c50bf1840a74a3854469d",
  publicKey: "0fdebcec6528b94db827e00d3f0671fb79213fe59ddca3ecf4cd61346afda500",
  scrypt: { logN: 17, r: 8, p: 1, salt: "a16c8e24ea0e6f14e3a7b380a163856d" },
  nonce: "3e0408832183444416f0868c2fdc29eb6df56765efe27088",
  ciphertext: "7538aaa76de8de5810a4eec312486e2f92dd58d35739f62241f00bfddb554e6bcc3721fb436493a45a7de7cb396fe0f0",
};

test("a stored seed still opens", async () => {
  expect(await unwrapSeed(stored, "correct horse")).toEqual(Uint8Array.from({ length: 32 }, (_, at) => at));
});

test("it opens without Node's scrypt too, as in a browser, which is told of the progress", async () => {
  vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  let done = 0;
  const seed = await unwrapSeed(stored, "correct horse", (share) => (done = share));
  expect(seed).toEqual(Uint8Array.from({ length: 32 }, (_, at) => at));
  expect(done).toBe(1);
});

test("a wrapped seed hides the seed, and opens however the keyboard spells the passphrase", async () => {
  const seed = newSeed();
  const json = JSON.stringify(await wrapSeed(seed, "caf\u00e9 \uFF11\uFF12 lanterns"));
  expect(json).not.toContain(Buffer.from(seed).toString("hex"));
  const wrapped = wrappedSeedSchema.parse(JSON.parse(json));
  expect(wrapped.fingerprint).toBe(seedFingerprint(seed));
  expect(await unwrapSeed(wrapped, "cafe\u0301 12 lanterns")).toEqual(seed);
});

test("a wrong passphrase is named as such", async () => {
  await expect(unwrapSeed(stored, "Correct horse")).rejects.toMatchObject({ code: "wrong_passphrase" });
});

test("a seed does not open under another seed's fingerprint", async () => {
  const relabelled = { ...stored, fingerprint: "0".repeat(32) };
  await expect(unwrapSeed(relabelled, "correct horse")).rejects.toMatchObject({ code: "wrong_passphrase" });
});

test.each(["", "seven77", "🙂🙂🙂🙂"])("the passphrase %j is too short", async (passphrase) => {
  await expect(wrapSeed(newSeed(), passphrase)).rejects.toMatchObject({
    code: "invalid_input",
    message: "The passphrase needs at least 8 characters.",
  });
});

test.each([{ logN: 14 }, { logN: 19 }, { r: 1024 }, { p: 5 }, { salt: "" }])(
  "scrypt with %j is never run",
  async (change) => {
    const altered = { ...stored, scrypt: { ...stored.scrypt, ...change } };
    await expect(unwrapSeed(altered, "correct horse")).rejects.toMatchObject({ code: "invalid_input" });
  },
);
