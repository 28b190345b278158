import { type Command, InvalidArgumentError } from "commander";
import { verifyJournal } from "@/server/journal/verify-journal";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { checkFile } from "./read-file";
import { linesOf } from "./read-lines";

async function verify(file: string, { key }: { key?: string }): Promise<void> {
  await checkFile(file);
  const verdict = await verifyJournal(linesOf(file), key);
  const { ok, entries, firstBad = 0, reason = "", key: signer = "" } = verdict;
  printResult(
    verdict,
    ok ? `All ${entries} entries verify, signed by ${signer}.` : `Entry ${firstBad} is bad: ${reason}.`,
  );
  if (!ok) process.exitCode = 1;
}

async function exportLines(api: Api): Promise<void> {
  for (let after: number | null = 0; after !== null;) {
    const page: { lines: string[]; next: number | null } = await api.journal.export.query({ after });
    process.stdout.write(page.lines.map((line) => `${line}\n`).join(""));
    after = page.next;
  }
}

function publicKey(text: string): string {
  if (!/^[0-9a-f]{64}$/i.test(text)) throw new InvalidArgumentError("A public key is 64 hexadecimal digits.");
  return text;
}

export function addJournalCommands(program: Command): void {
  const journal = program.command("journal").description("the workspace's signed record");
  journal
    .command("export")
    .description("print the journal as JSON Lines, as an admin")
    .action(() => withApi(exportLines));
  journal
    .command("verify")
    .description("check an exported journal, without a server")
    .argument("<file>")
    .option("--key <public-key>", "the key that must have signed it", publicKey)
    .action(verify);
}
