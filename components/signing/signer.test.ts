import { expect, it } from "vitest";
import { deriveRootKey, newSeed } from "@/lib/owner-key/seed";
import { signerFor } from "./signer";

it("signs nothing for a dataset whose root key the seed does not give", async () => {
  const dataset = { id: crypto.randomUUID(), name: "payroll", keyVersion: 1 };
  const rootPublicKey = deriveRootKey(newSeed(), dataset.id, 1).publicKey;
  await expect(signerFor(newSeed(), { ...dataset, rootPublicKey })).rejects.toThrow(/not made with your owner key/);
});
