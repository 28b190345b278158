import type { ToolSpec } from "@/lib/runner/messages";
import { inWorkspace } from "../platform/database";
import { admit, type Permit } from "./admit";
import { openRecord } from "./call-record";
import type { Caller, Proposal } from "./caller";
import type { Tool } from "./define-tool";
import { execute } from "./execute";
import { deny } from "./settle";
import { loadTrail, type Trail } from "./trail";

/** The gate as one run meets it. */
export interface Passage {
  /** The agent's tools. */
  specs: ToolSpec[];
  /** Resolves once the evidence is kept. A call that waited or was interrupted is proposed again. */
  pass<Kept>(proposal: Proposal<Kept>): Promise<Kept>;
}

export type Gate = (caller: Caller) => Passage;

/** The single path from a proposed call to its effect. It denies by default, and on any error (P7). */
export function createGate(tools: Tool[]): Gate {
  return (caller) => {
    const offered = tools.filter(({ contract }) => caller.agent.tools.includes(contract.name));
    let loaded: Trail | undefined;

    async function pass<Kept>(proposal: Proposal<Kept>): Promise<Kept> {
      const tool = offered.find(({ contract }) => contract.name === proposal.call.name);
      const { record, trail } = await inWorkspace(async (db) => ({
        trail: (loaded ??= await loadTrail(db, caller.runId)),
        record: await openRecord(db, caller, proposal, tool?.contract),
      }));
      let permit: Permit | { held: Kept };
      try {
        permit = await admit(record, trail);
      } catch (cause) {
        proposal.context.signal.throwIfAborted();
        return deny(record, trail, cause);
      }
      if ("held" in permit) return permit.held;
      if (!tool) throw new Error("A call to no tool was permitted.");
      return execute(tool, permit, record, trail);
    }

    return { specs: offered.map(({ contract }) => contract.spec), pass };
  };
}
