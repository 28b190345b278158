import { expect, test } from "vitest";
import { signRewrap } from "../../../lib/owner-key/rewrap";
import { newSeed } from "../../../lib/owner-key/seed";
import { wrapSeed } from "../../../lib/owner-key/wrap-seed";
import { addDataset } from "../../../test/test-data";
import { refusal, testHost } from "../../../test/test-host";

const host = testHost();

test("a wrapped seed is its owner's alone, and only whoever holds the seed can replace it (P2)", async () => {
  const workspace = await host.addWorkspace();
  const [owner, admin] = [await workspace.addMember("Fiona"), await workspace.addMember("Root", "admin")];
  const seed = newSeed();
  const first = await wrapSeed(seed, "a passphrase");
  // The server cannot open a wrapping, so to it these are as good as real ones.
  const [second, third] = ["1", "2"].map((digit) => ({ ...first, nonce: digit.repeat(48) }));
  const rewrap = (signer, current, wrapped) =>
    owner.api.ownerKey.rewrap.mutate({ wrapped, signature: signRewrap(signer, current, wrapped) });
  await owner.api.ownerKey.create.mutate(first);
  expect(await admin.api.ownerKey.get.query()).toBeNull();
  await expect(owner.api.ownerKey.create.mutate(second)).rejects.toEqual(refusal("conflict"));
  await expect(rewrap(newSeed(), first, second)).rejects.toEqual(refusal("invalid_token"));
  await expect(rewrap(seed, first, { ...second, publicKey: "a".repeat(64) })).rejects.toEqual(refusal("invalid_token"));

  await rewrap(seed, first, second);
  await rewrap(seed, second, third);
  await expect(rewrap(seed, first, second)).rejects.toEqual(refusal("invalid_token"));
  expect(await owner.api.ownerKey.get.query()).toEqual(third);
});

test("a key can be discarded for a new one only once it signs for no dataset", async () => {
  const owner = await (await host.addWorkspace()).addMember("Fiona");
  const lost = await wrapSeed(newSeed(), "a passphrase");
  await owner.api.ownerKey.create.mutate(lost);
  const { id: datasetId } = await addDataset(owner, "notes", "a\n1\n");
  await expect(owner.api.ownerKey.discard.mutate()).rejects.toEqual(refusal("conflict", /still signs for "notes"/));
  await owner.api.datasets.delete.mutate({ datasetId });
  await owner.api.ownerKey.discard.mutate();
  expect(await owner.api.ownerKey.get.query()).toBeNull();
});
