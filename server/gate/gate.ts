import type { Notice } from "@/lib/blocks/block-content";
import { CarrelError } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import type { ToolCall, ToolSpec } from "@/lib/runner/messages";
import { recordNow } from "../journal/record";
import { currentMember } from "../platform/actor";
import { logFailure } from "../platform/log";
import { requestPermit } from "./permit";
import type { Policy } from "./policy";
import { Refusal, type Tool, type ToolContext, type ToolResult, type ValidatedCall } from "./tool";

export interface Proposal {
  call: ToolCall;
  agent: { name: string; tools: string[] };
  /** The call's place among its run's steps. The journal names it so, since a model chooses the call's id. */
  step: number;
  earlierCalls: number;
}

/** What became of a call. A refusal goes back to the model as the call's result. */
export type Evidence = { summary: string } & (
  ToolResult | { kind: "refused"; error: CarrelError; notices: Notice[]; label: Label }
);

export interface Gate {
  specs(names: string[]): ToolSpec[];
  pass(proposal: Proposal, context: ToolContext): Promise<Evidence>;
}

function refused(summary: string, cause: unknown): Evidence & { kind: "refused" } {
  if (!(cause instanceof CarrelError)) logFailure("calling a tool", cause);
  const error = cause instanceof CarrelError ? cause : new CarrelError("internal", "The tool failed on the server.");
  const { notices = [], label = [] } = cause instanceof Refusal ? cause : {};
  return { kind: "refused", summary, error, notices, label };
}

/** The single path from a proposed call to its effect. It denies by default, and on any error (P7). */
export function createGate(tools: Tool[], policy: Policy): Gate {
  const offered = (names: string[]): Tool[] => tools.filter(({ spec }) => names.includes(spec.name));

  async function pass({ call, agent, step, earlierCalls }: Proposal, context: ToolContext): Promise<Evidence> {
    const tool = offered(agent.tools).find(({ spec }) => spec.name === call.name);
    let validated: ValidatedCall;
    try {
      if (!tool)
        throw new CarrelError("forbidden", `This agent has no such tool. It has: ${agent.tools.join(", ") || "none"}.`);
      validated = tool.validate(call.arguments);
    } catch (error) {
      // A made-up tool name is a model's text, which the journal must not hold.
      const evidence = refused(tool ? `Call ${tool.spec.name}` : "Call a tool that the agent lacks", error);
      await recordNow({ type: "tool.denied", tool: tool?.spec.name ?? null, step, code: evidence.error.code });
      return evidence;
    }

    const { summary } = validated;
    const input = {
      personId: currentMember().personId,
      agent: agent.name,
      tool: tool.spec.name,
      action: tool.action,
      earlierCalls,
    };
    const permit = await requestPermit(policy, input, step);
    if (typeof permit === "string") return refused(summary, new CarrelError("forbidden", permit));

    const evidence = await validated.run(permit, context).then(
      (result): Evidence => ({ ...result, summary }),
      (error: unknown) => refused(summary, error),
    );
    const code = evidence.kind === "refused" ? evidence.error.code : undefined;
    await recordNow({
      type: "tool.finished",
      tool: tool.spec.name,
      step,
      outcome: evidence.kind,
      code,
      policyIds: permit.policyIds,
    });
    return evidence;
  }

  return { specs: (names) => offered(names).map(({ spec }) => spec), pass };
}
