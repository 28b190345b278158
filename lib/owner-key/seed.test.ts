import { createPrivateKey, hkdfSync } from "node:crypto";
import { expect, test } from "vitest";
import { deriveOwnKey, deriveRootKey, newSeed, seedFingerprint } from "./seed";

const seed = Uint8Array.from({ length: 32 }, (_, at) => at);
const datasetId = "22222222-2222-4222-8222-222222222222";

test("a seed keeps giving the same root key and fingerprint", () => {
  const { secretKey, publicKey } = deriveRootKey(seed, datasetId, 1);
  expect(Buffer.from(secretKey).toString("hex")).toBe(
    "06c552e57320b18b152089723eff8f65dddcffbc0e2b879f3443b40ae6e700f7",
  );
  expect(publicKey).toBe("9d4c38ac1c92148525950a227b1945d55ed67460458f9b9d955b7b4171347efc");
  expect(seedFingerprint(seed)).toBe("fc98b8c5984c50bf1840a74a3854469d");
  expect(deriveOwnKey(seed).publicKey).toBe("0fdebcec6528b94db827e00d3f0671fb79213fe59ddca3ecf4cd61346afda500");
});

test("the derivation is standard HKDF and Ed25519", () => {
  const secret = Buffer.from(hkdfSync("sha256", seed, "carrel/owner-key/1", `root-key/7/${datasetId}`, 32));
  const pkcs8 = Buffer.concat([Buffer.from("302e020100300506032b657004220420", "hex"), secret]);
  const { x } = createPrivateKey({ key: pkcs8, format: "der", type: "pkcs8" }).export({ format: "jwk" });
  expect(deriveRootKey(seed, datasetId, 7).publicKey).toBe(Buffer.from(x, "base64url").toString("hex"));
});

test("each seed, dataset and key version has its own key", () => {
  const keys = [
    deriveRootKey(seed, datasetId, 1),
    deriveRootKey(seed, datasetId, 2),
    deriveRootKey(seed, "another", 1),
    deriveRootKey(newSeed(), datasetId, 1),
    deriveRootKey(newSeed(), datasetId, 1),
  ];
  expect(new Set(keys.map(({ publicKey }) => publicKey)).size).toBe(keys.length);
});

test("no key is derived from a seed of the wrong length", () => {
  expect(() => deriveRootKey(new Uint8Array(0), datasetId, 1)).toThrow("seed");
});
