import { listNames } from "@/lib/data/field-names";
import { countQuery, scopeView } from "@/lib/data/row-view";
import { testedFields } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import { deriveRootKey, newSeed } from "@/lib/owner-key/seed";
import { unwrapSeed, wrapSeed } from "@/lib/owner-key/wrap-seed";
import { expiryAfter, type GrantTerms, type SignedGrant } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import type { Outputs } from "@/server/api/router";
import { biscuit } from "@/server/platform/biscuit";
import type { Api } from "./client";
import { describeTerms, describeTtl } from "./describe-terms";
import { printProgress } from "./output";

export async function askPassphrase(isNew: boolean, variable = "CARREL_PASSPHRASE"): Promise<string> {
  const given = process.env[variable];
  if (given) return given;
  if (!process.stdin.isTTY) {
    throw new CarrelError(
      "invalid_input",
      `Set ${variable} to ${isNew ? "a new" : "the"} passphrase for your owner key.`,
    );
  }
  const { default: password } = await import("@inquirer/password");
  const ask = (message: string): Promise<string> =>
    password({ message }, { output: process.stderr }).catch(() => {
      throw new CarrelError("invalid_input", "No passphrase was given.");
    });
  const passphrase = await ask(isNew ? "Choose a new passphrase for your owner key:" : "Your owner key's passphrase:");
  if (isNew && (await ask("Again:")) !== passphrase)
    throw new CarrelError("invalid_input", "The two passphrases differ.");
  return passphrase;
}

export async function unlockSeed(api: Api): Promise<Uint8Array> {
  const wrapped = await api.ownerKey.get.query();
  if (!wrapped) throw new CarrelError("not_found", "You have no owner key yet. Adding your first dataset makes one.");
  return unwrapSeed(wrapped, await askPassphrase(false));
}

/** The seed is made here, and the server gets it only wrapped (P2). */
export async function unlockOrCreateSeed(api: Api): Promise<Uint8Array> {
  if (await api.ownerKey.get.query()) return unlockSeed(api);
  const seed = newSeed();
  await api.ownerKey.create.mutate(await wrapSeed(seed, await askPassphrase(true)));
  printProgress(
    "Made your owner key. Nobody can reset its passphrase, so save a recovery file: carrel owner-key recovery FILE",
  );
  return seed;
}

/** Shows the owner what is about to be signed, and signs it with the dataset's root key. */
export async function signAsOwner(
  api: Api,
  dataset: Outputs["requests"]["list"][number]["dataset"],
  holder: { id: string; email: string },
  slice: Pick<GrantTerms, "fieldIds" | "scope">,
  ttlSeconds: number,
): Promise<SignedGrant> {
  const { workspace, me } = await api.workspaces.current.query();
  if (dataset.owner.id !== me.id) {
    throw new CarrelError("forbidden", `Only ${dataset.owner.name}, who owns "${dataset.name}", can grant it.`);
  }
  const tested = testedFields(slice.scope);
  const outside = dataset.fields.filter(({ id }) => tested.includes(id) && !slice.fieldIds.includes(id));
  if (outside.length > 0) {
    throw new CarrelError(
      "invalid_input",
      `The scope tests ${listNames(outside)}, which its rows would reveal, so --fields must include ${outside.length === 1 ? "it" : "them"}.`,
    );
  }
  printProgress(`Signing for ${holder.email}: ${describeTerms(dataset, slice)}, for ${describeTtl(ttlSeconds)}.`);
  if (slice.scope.length > 0) {
    const { rows } = await api.datasets.query.query(countQuery(scopeView(dataset, slice.scope)));
    const count = Number(rows[0]?.[0]);
    printProgress(
      count === 0
        ? "Warning: no row is in this scope now. Values must match exactly, in spelling and in case."
        : `Rows in this scope now: ${count}.`,
    );
  }
  const { secretKey, publicKey } = deriveRootKey(await unlockSeed(api), dataset.id, dataset.keyVersion);
  if (publicKey !== dataset.rootPublicKey)
    throw new CarrelError("invalid_token", `Your owner key is not the one that "${dataset.name}" was added with.`);
  const terms = { ...slice, expiresAt: expiryAfter(ttlSeconds) };
  return signGrant(biscuit(), secretKey, {
    workspaceId: workspace.id,
    datasetId: dataset.id,
    holderId: holder.id,
    ...terms,
  });
}
