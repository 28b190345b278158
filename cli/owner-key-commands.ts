import { writeFile } from "node:fs/promises";
import type { Command } from "commander";
import { CarrelError } from "@/lib/errors";
import { parseRecoveryFile, recoveryFileText } from "@/lib/owner-key/recovery-file";
import { signRewrap } from "@/lib/owner-key/rewrap";
import { seedFingerprint } from "@/lib/owner-key/seed";
import { wrapSeed } from "@/lib/owner-key/wrap-seed";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { askPassphrase, unlockSeed } from "./owner-key";
import { readTextFile } from "./read-file";

async function saveRecoveryFile(api: Api, file: string): Promise<void> {
  const { me } = await api.workspaces.current.query();
  await writeFile(file, recoveryFileText(await unlockSeed(api), me.email), { flag: "wx", mode: 0o600 }).catch(
    (error: unknown) => {
      const { code = "unknown cause" } = error as NodeJS.ErrnoException;
      throw new CarrelError(
        "invalid_input",
        code === "EEXIST" ? `"${file}" exists already.` : `"${file}" cannot be written (${code}).`,
      );
    },
  );
  printResult({ file }, `Saved ${file}. Whoever has it can grant your datasets, so keep it safe.`);
}

async function changePassphrase(api: Api, recovery: string | undefined): Promise<void> {
  const seed = recovery === undefined ? await unlockSeed(api) : parseRecoveryFile(await readTextFile(recovery));
  const current = await api.ownerKey.get.query();
  if (current?.fingerprint !== seedFingerprint(seed))
    throw new CarrelError("invalid_input", "That recovery file holds another owner key.");
  const wrapped = await wrapSeed(seed, await askPassphrase(true, "CARREL_NEW_PASSPHRASE"));
  await api.ownerKey.rewrap.mutate({ wrapped, signature: signRewrap(seed, current, wrapped) });
  printResult({ ok: true }, "Changed. Your grants and your recovery file stay valid.");
}

export function addOwnerKeyCommands(program: Command): void {
  const key = program.command("owner-key").description("the key that signs for your datasets");
  key
    .command("recovery")
    .description("save a file that unlocks your owner key without its passphrase")
    .argument("<file>")
    .action((file: string) => withApi((api) => saveRecoveryFile(api, file)));
  key
    .command("passphrase")
    .description("change the passphrase, to CARREL_NEW_PASSPHRASE or to one that is asked for")
    .option("--recovery <file>", "unlock with a recovery file, when the passphrase is lost")
    .action(({ recovery }: { recovery?: string }) => withApi((api) => changePassphrase(api, recovery)));
  key
    .command("discard")
    .description("give up an owner key that you cannot unlock, once you own no dataset")
    .action(() =>
      withApi(async (api) => {
        await api.ownerKey.discard.mutate();
        printResult({ ok: true }, "Discarded. Your next dataset makes a new key.");
      }),
    );
}
