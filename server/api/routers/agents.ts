import { z } from "zod";
import { agentSchema } from "@/lib/agents";
import { listAgents, listTools, removeAgent, saveAgent } from "../../models/agents";
import { clearScratchRoom, openScratchRoom } from "../../threads/scratch-room";
import { adminProcedure, memberProcedure, router } from "../trpc";

export const agentsRouter = router({
  list: memberProcedure.query(() => listAgents()),
  tools: memberProcedure.query(() => listTools()),
  openScratch: memberProcedure.mutation(() => openScratchRoom()),
  clearScratch: memberProcedure.mutation(() => clearScratchRoom()),
  add: adminProcedure.input(agentSchema).mutation(({ input }) => saveAgent(undefined, input)),
  update: adminProcedure
    .input(agentSchema.extend({ agentId: z.uuid() }))
    .mutation(({ input: { agentId, ...settings } }) => saveAgent(agentId, settings)),
  remove: adminProcedure.input(z.object({ agentId: z.uuid() })).mutation(({ input }) => removeAgent(input.agentId)),
});
