import { type Command, InvalidArgumentError } from "commander";
import { z } from "zod";
import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import type { JournalFilter } from "@/lib/journal/filter";
import { type Api, withApi } from "./client";
import { printProgress, printResult } from "./output";
import { textTable } from "./text-table";

function time(text: string): string {
  if (z.iso.date().safeParse(text).success) return `${text}T00:00:00Z`;
  if (z.iso.datetime({ offset: true }).safeParse(text).success) return text;
  throw new InvalidArgumentError("Give a day in UTC, as in 2030-01-31, or a time, as in 2030-01-31T09:00:00+01:00.");
}

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}

/** Former members and deleted datasets count, since the journal still tells of them. */
async function idsOf(api: Api, { person: email, dataset: name }: JournalFilter): Promise<JournalFilter> {
  if (email === undefined && name === undefined) return {};
  const { people, datasets } = await api.journal.choices.query();
  const person = people.find((each) => each.email === email?.trim().toLowerCase());
  if (email !== undefined && !person)
    throw new CarrelError("not_found", `Nobody with the address ${email} has been a member of this workspace.`);
  if (name === undefined) return { person: person?.id };
  const current = datasets.filter(
    (each) => !each.gone || !datasets.some((other) => !other.gone && other.name === each.name),
  );
  const dataset = datasets.find(({ id }) => id === name) ?? named("dataset", current, name);
  return { person: person?.id, dataset: dataset.id };
}

async function list(api: Api, options: JournalFilter & { before?: number; limit?: number }): Promise<void> {
  const { entries, next } = await api.journal.list.query({ ...options, ...(await idsOf(api, options)) });
  const rows = entries.map(({ seq, at, type, sentence }) => [seq, at, type, sentence]);
  printResult(entries, rows.length > 0 ? textTable(["entry", "time", "type", "event"], rows) : "No entry matches.");
  if (next !== null) printProgress(`For older entries, add --before ${next}.`);
}

export function addListCommand(journal: Command): void {
  journal
    .command("list")
    .description("list the newest entries, as an admin")
    .option("--type <type>", "a type such as tool.denied, or a kind such as tool")
    .option("--person <email>", "who acted, or was acted on")
    .option("--run <id>", "one run's entries")
    .option("--dataset <name>", "one dataset's entries")
    .option("--tool <name>", "one tool's entries")
    .option("--since <time>", "from this day or time on", time)
    .option("--until <time>", "before this day or time", time)
    .option("--before <entry>", "only entries with a lower number", upTo(2 ** 31 - 1))
    .option("--limit <count>", "how many, 50 by default", upTo(1000))
    .action((options: Parameters<typeof list>[1]) => withApi((api) => list(api, options)));
}
