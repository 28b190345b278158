import type { Command } from "commander";
import { CarrelError } from "@/lib/errors";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";

type Listed = Outputs["suggestions"]["list"][number];

const STATES: Record<Listed["state"], string> = {
  ready: "",
  stale: "It no longer applies.",
  working: "The agent is still writing it.",
  empty: "There is nothing to accept.",
  sealed: "It is sealed to you.",
};

async function describe({ id, agent, person, state, reason, insertsSealed, before, after }: Listed): Promise<string> {
  const { diffLines } = await import("diff");
  const lines = diffLines(`${before ?? ""}\n`, `${after ?? ""}\n`).flatMap(({ added, removed, value }) =>
    value.split("\n").flatMap((line) => (line ? `${added ? "+" : removed ? "-" : " "} ${line}` : [])),
  );
  const remark = [STATES[state], reason, insertsSealed && "Accepting it inserts a sealed block."].filter(Boolean);
  return [`${id}  @${agent} for ${person}`, remark.join(" "), ...lines].filter(Boolean).join("\n");
}

async function decide(api: Api, verb: "accept" | "reject", room: string, given: string[], all: boolean): Promise<void> {
  const roomId = await roomIdOf(api, room);
  const open = all ? await api.suggestions.list.query({ roomId }) : [];
  const wanted = all ? open.map(({ id }) => id) : given;
  const { ids, skipped } = await api.suggestions[verb].mutate({ roomId, ids: wanted });
  const reasons = skipped.map(({ id, reason }) => `${id}: ${reason}`);
  if (!all && ids.length === 0) throw new CarrelError("conflict", reasons.join(" "));
  const done = `${verb === "accept" ? "Accepted" : "Rejected"} ${ids.length} of ${ids.length + skipped.length}.`;
  printResult({ ids, skipped }, [done, ...reasons].join("\n"));
  if (skipped.length > 0) process.exitCode = 1;
}

export function addSuggestionCommands(program: Command): void {
  const suggestion = program.command("suggestion").description("review the edits that agents suggest");
  suggestion
    .command("list")
    .description("list a room's open suggestions, each with its diff")
    .argument("<room>", "its id, address or title")
    .action((room: string) =>
      withApi(async (api) => {
        const listed = await api.suggestions.list.query({ roomId: await roomIdOf(api, room) });
        printResult(listed, (await Promise.all(listed.map(describe))).join("\n\n") || "No suggestion is open.");
      }),
    );
  for (const verb of ["accept", "reject"] as const) {
    suggestion
      .command(verb)
      .description(`${verb} suggestions`)
      .argument("<room>", "its id, address or title")
      .argument("[ids...]")
      .option("--all", "every open one")
      .action((room: string, ids: string[], { all = false }: { all?: boolean }, command: Command) => {
        if (all === ids.length > 0) command.error("Give either the ids of suggestions or --all");
        return withApi((api) => decide(api, verb, room, ids, all));
      });
  }
}
