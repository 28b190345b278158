import { z } from "zod";
import { revokeAgentKey } from "../../access/agent-keys/revoke-agent-key";
import { readKeyOverview } from "../../admin/key-overview";
import { setModelSecret } from "../../models/model-secrets";
import { modelSettingsSchema } from "../../models/model-store";
import { revokeApiKey } from "../../workspaces/api-keys";
import { adminProcedure, router } from "../trpc";

export const adminKeysRouter = router({
  list: adminProcedure.query(() => readKeyOverview()),
  revokeApiKey: adminProcedure
    .input(z.object({ apiKeyId: z.string().max(100) }))
    .mutation(({ input }) => revokeApiKey(input.apiKeyId, "anyone")),
  revokeAgentKey: adminProcedure
    .input(z.object({ agentKeyId: z.uuid() }))
    .mutation(({ input }) => revokeAgentKey(input.agentKeyId, "anyone")),
  setSecret: adminProcedure
    .input(z.object({ modelId: z.uuid(), apiKey: modelSettingsSchema.shape.apiKey.unwrap() }))
    .mutation(({ input }) => setModelSecret(input.modelId, input.apiKey)),
});
