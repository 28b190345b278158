import type { Command } from "commander";
import { withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { rootKeyOf } from "@/lib/owner-key/dataset-key";
import { signKeyChange } from "@/lib/owner-key/key-change";
import { peopleNamed } from "@/lib/tokens/grant-terms";
import { type KeyPlan, signNewKey } from "@/lib/tokens/sign-new-key";
import type { Outputs } from "@/server/api/router";
import { biscuit } from "@/server/platform/biscuit";
import { type Api, withApi } from "./client";
import { describeTerms } from "./describe-terms";
import { datasetNamed, emailsOf, memberWithEmail } from "./look-up";
import { printProgress, printResult } from "./output";
import { requireOwnership, unlockOrCreateSeed, unlockSeed } from "./owner-key";

async function showPlan(api: Api, dataset: Outputs["datasets"]["get"], { items }: KeyPlan): Promise<void> {
  const members = await api.members.list.query();
  const schema = { name: dataset.name, fields: withRemoved<Field>(dataset) };
  for (const { terms } of items) {
    const [kind, people] = ["holderIds" in terms ? "an envelope" : "a grant", emailsOf(members, peopleNamed(terms))];
    printProgress(
      `Signing ${kind} that names ${people.join(", ")}: ${describeTerms(schema, terms)}, until ${terms.expiresAt}.`,
    );
  }
}

async function rotate(api: Api, name: string): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const plan = await api.rootKeys.planRotation.query({ datasetId: dataset.id });
  await showPlan(api, dataset, plan);
  const seed = await unlockSeed(api);
  const key = signNewKey(biscuit(), seed, dataset.id, plan);
  const { keyVersion, rootPublicKey } = key;
  const signature = signKeyChange(rootKeyOf(seed, dataset), dataset.id, { rootPublicKey });
  await api.rootKeys.rotate.mutate({ ...key, signature });
  printResult({ keyVersion, rootPublicKey }, `Rotated. The root key is now version ${keyVersion}.`);
}

async function handOver(api: Api, name: string, to: string | undefined): Promise<void> {
  const dataset = await datasetNamed(api, name);
  if (to === undefined) {
    await api.rootKeys.cancelHandover.mutate({ datasetId: dataset.id });
    return printResult({ ok: true }, "The offer has ended.");
  }
  await requireOwnership(api, dataset);
  const { id: personId, email } = await memberWithEmail(api, to);
  printProgress(`Signing an offer of "${dataset.name}" to ${email}. Once they accept, you read nothing more of it.`);
  const signature = signKeyChange(rootKeyOf(await unlockSeed(api), dataset), dataset.id, { ownerId: personId });
  await api.rootKeys.offer.mutate({ datasetId: dataset.id, personId, signature });
  printResult({ ok: true }, "Offered. They accept in their inbox, or with `carrel dataset accept`.");
}

async function accept(api: Api, name: string): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const plan = await api.rootKeys.planHandover.query({ datasetId: dataset.id });
  await showPlan(api, dataset, plan);
  const key = signNewKey(biscuit(), await unlockOrCreateSeed(api), dataset.id, plan);
  await api.rootKeys.accept.mutate(key);
  printResult({ keyVersion: key.keyVersion, rootPublicKey: key.rootPublicKey }, `You own "${dataset.name}" now.`);
}

/** Adds them to the `dataset` group. */
export function addRootKeyCommands(dataset: Command): void {
  dataset
    .command("rotate")
    .description("give a dataset a new root key, which signs its live grants and envelopes again")
    .argument("<dataset>")
    .action((name: string) => withApi((api) => rotate(api, name)));
  dataset
    .command("hand-over")
    .description("offer a dataset to a new owner")
    .argument("<dataset>")
    .option("--to <email>", "the new owner")
    .option("--cancel", "take your offer back, or decline one")
    .action((name: string, { to, cancel }: { to?: string; cancel?: true }, command: Command) => {
      if (!to === !cancel) command.error("give either --to or --cancel");
      return withApi((api) => handOver(api, name, to));
    });
  dataset
    .command("accept")
    .description("become the owner of a dataset that was offered to you")
    .argument("<dataset>")
    .action((name: string) => withApi((api) => accept(api, name)));
}
