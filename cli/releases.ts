import type { Command } from "commander";
import { type Api, withApi } from "./client";
import { printResult } from "./output";

const OUTCOMES = {
  pending: "It waits for the other owners of its sources.",
  released: "Released: it becomes ordinary text in its room.",
  declined: "Declined.",
  withdrawn: "Withdrawn.",
};

function report(outcome: { id: string; status: keyof typeof OUTCOMES }): void {
  printResult(outcome, `${OUTCOMES[outcome.status]} The release's id is ${outcome.id}.`);
}

async function list(api: Api): Promise<void> {
  const releases = await api.releases.list.query();
  const texts = releases.map(({ id, status, proposer, room, sources, markdown, obstacle }) => {
    const heading = `${id}: ${status}, proposed by ${proposer.email} in ${room ? `"${room.title}"` : "a room that you cannot open"}`;
    if (status !== "pending") return heading;
    const waits = sources.filter(({ agreed }) => !agreed).map(({ owner }) => owner.email);
    return [heading, obstacle ?? `Waits for ${waits.join(", ")}.`, markdown ?? "You are not cleared to see it."].join(
      "\n",
    );
  });
  printResult(releases, texts.join("\n\n") || "There are none.");
}

export function addReleaseCommands(program: Command): void {
  const release = program
    .command("release")
    .description("turn a sealed block into ordinary text, with its owners' agreement");
  release
    .command("propose")
    .description("propose releasing a block that you can see, and agree for the sources that you own")
    .argument("<block>", "its id, as `ask --json` and `search --json` give it")
    .action((blockId: string) => withApi(async (api) => report(await api.releases.propose.mutate({ blockId }))));
  release
    .command("list")
    .description("list the releases that you proposed, or that draw on something of yours")
    .action(() => withApi(list));
  release
    .command("agree")
    .description("agree for the sources that you own")
    .argument("<id>")
    .action((releaseId: string) => withApi(async (api) => report(await api.releases.agree.mutate({ releaseId }))));
  release
    .command("decline")
    .alias("withdraw")
    .description("decline a release as an owner, or withdraw your own")
    .argument("<id>")
    .action((releaseId: string) => withApi(async (api) => report(await api.releases.end.mutate({ releaseId }))));
}
