import type { Command } from "commander";
import type { Outputs } from "@/server/api/router";
import { withApi } from "./client";
import { describeCall, describeCallWait, quoted } from "./describe-call";
import { printResult } from "./output";

function describeApproval({ id, status, agent, asker, tool, content }: Outputs["approvals"]["list"][number]): string {
  const heading = `${id}: ${status}, a call to ${tool} by @${agent} for ${asker.name}`;
  if (!content) return `${heading}\nYou are no longer cleared for what that run has read.`;
  const { room, summary, call, wait } = content;
  const context = call && [
    `Asked: ${quoted(call.question)}`,
    `Tool: ${tool}, version ${String(call.version)}, ${call.risk} risk`,
    ...describeCall(call),
    ...call.earlier.map((each) => `Before: ${quoted(each.summary)} (${each.state})`),
    `Has read: ${[...call.read.datasets, ...call.read.fields, ...call.read.rooms.map(({ title }) => `the room ${quoted(title)}`)].join(", ")}`,
    ...(call.read.untrusted ? ["Warning: this run has read untrusted outside content."] : []),
  ];
  return [`${heading} in ${quoted(room.title)}`, quoted(summary), ...(context ?? []), ...describeCallWait(wait)].join(
    "\n",
  );
}

export function addApprovalCommands(program: Command): void {
  const approval = program.command("approval").description("decide on agents' calls that the policy holds for you");
  approval
    .command("list")
    .description("list the calls that wait for your approval, each in full, and the latest that did")
    .action(() =>
      withApi(async (api) => {
        const approvals = await api.approvals.list.query();
        printResult(approvals, approvals.map(describeApproval).join("\n\n") || "There are none.");
      }),
    );
  approval
    .command("approve")
    .description("approve that exact call")
    .argument("<id>")
    .action((approvalId: string) =>
      withApi(async (api) => {
        const { status } = await api.approvals.approve.mutate({ approvalId });
        const text =
          status === "approved" ? "Approved. The run goes on." : "Approved. It still waits for someone else.";
        printResult({ id: approvalId, status }, text);
      }),
    );
  approval
    .command("decline")
    .description("decline a call, whoever else has approved it")
    .argument("<id>")
    .option("--note <text>", "for the agent's model, and everyone who can see the run")
    .action((approvalId: string, { note }: { note?: string }) =>
      withApi(async (api) => {
        await api.approvals.decline.mutate({ approvalId, note });
        printResult({ id: approvalId, status: "declined" }, "Declined.");
      }),
    );
}
