import { listNames } from "@/lib/data/field-names";
import { countQuery, scopeView } from "@/lib/data/row-view";
import { testedFields } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import { rootKeyOf } from "@/lib/owner-key/dataset-key";
import { newSeed } from "@/lib/owner-key/seed";
import { unwrapSeed, wrapSeed } from "@/lib/owner-key/wrap-seed";
import { expiryAfter, type GrantTerms, type SignedGrant, type Terms } from "@/lib/tokens/grant-terms";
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

type Dataset = Outputs["requests"]["list"][number]["dataset"];
type Slice = Pick<GrantTerms, "fieldIds" | "scope">;

/** Before the passphrase is asked for. Gives the workspace's id. */
export async function requireOwnership(api: Api, { owner, name }: Dataset): Promise<string> {
  const { workspace, me } = await api.workspaces.current.query();
  if (owner.id === me.id) return workspace.id;
  throw new CarrelError("forbidden", `Only ${owner.name}, who owns "${name}", can do that.`);
}

/** Shows the owner what is about to be signed, and unlocks the dataset's root key. */
export async function signerForSlice(
  api: Api,
  dataset: Dataset,
  slice: Slice,
  { who, life }: { who: string; life: string },
): Promise<{
  terms: Slice & Pick<GrantTerms, "workspaceId" | "datasetId">;
  sign: <Given extends Terms>(terms: Given) => { terms: Given; token: string };
}> {
  const workspaceId = await requireOwnership(api, dataset);
  const tested = testedFields(slice.scope);
  const outside = dataset.fields.filter(({ id }) => tested.includes(id) && !slice.fieldIds.includes(id));
  if (outside.length > 0) {
    throw new CarrelError(
      "invalid_input",
      `The scope tests ${listNames(outside)}, which its rows would reveal, so --fields must include ${outside.length === 1 ? "it" : "them"}.`,
    );
  }
  printProgress(`Signing ${who}: ${describeTerms(dataset, slice)}, ${life}.`);
  if (slice.scope.length > 0) {
    const { rows } = await api.datasets.query.query(countQuery(scopeView(dataset, slice.scope)));
    const count = Number(rows[0]?.[0]);
    printProgress(
      count === 0
        ? "Warning: no row is in this scope now. Values must match exactly, in spelling and in case."
        : `Rows in this scope now: ${count}.`,
    );
  }
  const { secretKey } = rootKeyOf(await unlockSeed(api), dataset);
  const { fieldIds, scope } = slice;
  return {
    terms: { workspaceId, datasetId: dataset.id, fieldIds, scope },
    sign: (terms) => signGrant(biscuit(), secretKey, terms),
  };
}

export async function signAsOwner(
  api: Api,
  dataset: Dataset,
  holder: { id: string; email: string },
  slice: Slice,
  ttlSeconds: number,
  passTo: { id: string; email: string }[] = [],
): Promise<SignedGrant> {
  const passing = passTo.length > 0 ? `, to be passed on to ${passTo.map(({ email }) => email).join(", ")}` : "";
  const words = { who: `for ${holder.email}`, life: `for ${describeTtl(ttlSeconds)}${passing}` };
  const { sign, terms } = await signerForSlice(api, dataset, slice, words);
  return sign({
    ...terms,
    holderId: holder.id,
    passToIds: passTo.map(({ id }) => id),
    expiresAt: expiryAfter(ttlSeconds),
  });
}
