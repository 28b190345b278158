import type { Command } from "commander";
import { hasEnded } from "@/lib/blocks/block-content";
import { describeHeld } from "@/lib/blocks/describe-held";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { describeRun } from "./describe-run";
import { roomIdOf } from "./look-up";
import { printResult } from "./output";
import { requestWithId } from "./requests";
import { addRunList } from "./run-list";

type Run = Outputs["runs"]["wait"];

const REASON_HELP = "for a dataset's owner, should the run need access and the owner be unable to see this room";

/**
 * A draft needs its asker's own words in place of the run's, and here `--reason` gives them. A drafted scope holds
 * values that the owner may not be cleared for, so such a request waits for `request send`.
 */
async function sendDraft(api: Api, requestId: string, reason: string | undefined): Promise<boolean> {
  const { scope, ttlSeconds } = await requestWithId(api, requestId);
  if (scope?.length !== 0) return false;
  await api.requests.send.mutate({ requestId, ttlSeconds, reason });
  return true;
}

function describeWait({ runId, waiting, held }: Run): string | undefined {
  const next = `Then: carrel run wait ${runId}`;
  if (held) {
    const how =
      held.kind === "approval"
        ? `An approver sees the call with: carrel approval list\nAnd approves it with: carrel approval approve ${held.id}\n`
        : "";
    return `${describeHeld(held)}. ${held.reasons.join(" ")}\nIt times out at ${held.expiresAt}, and is then denied.\n${how}${next}`;
  }
  if (!waiting) return undefined;
  const { status, owner, dataset, fields, requestId } = waiting;
  const asked = `${fields.length > 0 ? `${fields.join(", ")} in ` : ""}"${dataset}"`;
  return status === "pending"
    ? `Waiting for ${owner} to decide on ${asked}.\n${next}`
    : `The run needs ${asked} from ${owner}, who cannot see this room. State the request: carrel request send ${requestId} --where FIELD=VALUE --reason TEXT\n${next}`;
}

async function waitFor(api: Api, runId: string, reason: string | undefined): Promise<void> {
  let run: Run;
  do run = await api.runs.wait.query({ runId });
  while (
    run.waiting
      ? run.waiting.status === "draft" && run.isMine && (await sendDraft(api, run.waiting.requestId, reason))
      : !hasEnded(run.status) && !run.held
  );

  const { blockId, status, answer, table, waiting, held } = run;
  const approvalId = held?.kind === "approval" ? held.id : undefined;
  const failed = hasEnded(status) && status !== "succeeded";
  const error = failed ? { code: status, message: run.error ?? "The run was cancelled." } : undefined;
  printResult(
    {
      runId,
      blockId,
      status,
      answer,
      table,
      requestId: waiting?.requestId,
      approvalId,
      held: held ?? undefined,
      error,
    },
    describeWait(run) ?? answer,
  );
  if (failed) process.exitCode = 1;
}

export function addRunCommands(program: Command): void {
  program
    .command("ask")
    .description("ask an agent in a room, and print its answer")
    .argument("<room>", "its id, address or title")
    .argument("<question>")
    .option("--agent <name>", "the agent (default: the built-in analyst)")
    .option("--no-wait", "return as soon as the run has started")
    .option("--reason <text>", REASON_HELP)
    .action(
      (room: string, question: string, { agent, wait, reason }: { agent?: string; wait: boolean; reason?: string }) =>
        withApi(async (api) => {
          // As in the document, a question can begin with its agent's mention.
          const [mention = "", mentioned] = /^\s*@([\w-]+)\s+/.exec(question) ?? [];
          const { runId } = await api.runs.start.mutate({
            roomId: await roomIdOf(api, room),
            agent: agent ?? mentioned,
            question: question.slice(mention.length),
          });
          if (wait) await waitFor(api, runId, reason);
          else printResult({ runId, status: "queued", answer: "" }, runId);
        }),
    );
  const run = program.command("run").description("list, follow, inspect and cancel runs");
  addRunList(run);
  run
    .command("wait")
    .description("wait until a run ends, or waits for a person or a condition")
    .argument("<run>")
    .option("--reason <text>", REASON_HELP)
    .action((runId: string, { reason }: { reason?: string }) => withApi((api) => waitFor(api, runId, reason)));
  run
    .command("show")
    .description("show a run's calls, each with its decision, arguments and salt")
    .argument("<run>")
    .action((runId: string) =>
      withApi(async (api) => {
        const record = await api.runs.get.query({ runId });
        printResult(record, describeRun(record));
      }),
    );
  run
    .command("cancel")
    .description("cancel a run of yours, or as an admin anyone's")
    .argument("<run>")
    .action((runId: string) =>
      withApi(async (api) => {
        const { me } = await api.workspaces.current.query();
        await (me.role === "admin" ? api.allRuns : api.runs).cancel.mutate({ runId });
        printResult({ ok: true }, "The run has ended.");
      }),
    );
}
