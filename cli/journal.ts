import { type Command, InvalidArgumentError } from "commander";
import { type Verdict, verifyJournal } from "@/server/journal/verify-journal";
import { type Api, withApi } from "./client";
import { addListCommand } from "./journal-list";
import { addWebhookCommands } from "./journal-webhook";
import { printResult } from "./output";
import { checkFile } from "./read-file";
import { linesOf } from "./read-lines";
import { textTable } from "./text-table";

function describeVerdict({ ok, entries, firstBad, reason = "", keys = [], head }: Verdict, key?: string): string {
  if (!ok) return `${firstBad === undefined ? "Nothing was verified" : `Entry ${firstBad} is bad`}: ${reason}.`;
  return [
    `All ${entries} entries verify, signed by ${keys.join(", then by ")}.`,
    head === undefined ? "Without --head, a cut-off tail would not show." : `They agree with the head, entry ${head}.`,
    ...(head === undefined && !key ? ["Without --key or --head, nor would a journal that was signed anew."] : []),
  ].join("\n");
}

async function verify(file: string, { key, head }: { key?: string; head?: string }): Promise<void> {
  await checkFile(file);
  if (head !== undefined) await checkFile(head);
  const verdict = await verifyJournal(linesOf(file), key, head === undefined ? undefined : linesOf(head));
  printResult(verdict, describeVerdict(verdict, key));
  if (!verdict.ok) process.exitCode = 1;
}

async function exportLines(api: Api): Promise<void> {
  for (let after: number | null = 0; after !== null;) {
    const page: { lines: string[]; next: number | null } = await api.journal.export.query({ after });
    // Waits for the write, or a slow reader would have the whole journal pile up in memory.
    const text = page.lines.map((line) => `${line}\n`).join("");
    if (await new Promise((resolve) => process.stdout.write(text, resolve))) return;
    after = page.next;
  }
}

async function printHead(api: Api): Promise<void> {
  process.stdout.write(`${(await api.journal.head.query()).line}\n`);
}

async function listKeys(api: Api): Promise<void> {
  const keys = await api.journal.keys.query();
  const rows = keys.map((key) => [key.publicKey, `${key.firstSeq} to ${key.lastSeq ?? "now"}`, key.createdAt]);
  printResult(keys, textTable(["public key", "entries", "made"], rows));
}

async function rotateKey(api: Api): Promise<void> {
  const rotated = await api.journal.rotateKey.mutate();
  printResult(rotated, `From entry ${rotated.firstSeq} on, the journal is signed by ${rotated.publicKey}.`);
}

function publicKey(text: string): string {
  if (!/^[0-9a-f]{64}$/i.test(text.trim())) throw new InvalidArgumentError("A public key is 64 hexadecimal digits.");
  return text.trim();
}

export function addJournalCommands(program: Command): void {
  const journal = program.command("journal").description("the workspace's signed record");
  addListCommand(journal);
  journal
    .command("export")
    .description("print the journal as JSON Lines, as an admin")
    .action(() => withApi(exportLines));
  journal
    .command("head")
    .description("print the last entry, to keep and give to verify later, as an admin")
    .action(() => withApi(printHead));
  journal
    .command("verify")
    .description("check an exported journal, without a server")
    .argument("<file>")
    .option("--key <public-key>", "a key that must have signed it: its first, or any later one", publicKey)
    .option("--head <file>", "a saved head, a line of an export or an earlier export, which it must hold")
    .action(verify);
  journal
    .command("keys")
    .description("list the signing keys and the entries that each signed, as an admin")
    .action(() => withApi(listKeys));
  journal
    .command("rotate-key")
    .description("sign with a new key from now on, as an admin")
    .action(() => withApi(rotateKey));
  addWebhookCommands(journal);
}
