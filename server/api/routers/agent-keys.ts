import { z } from "zod";
import { DEFAULT_AGENT_KEY_SECONDS, MAX_KEY_SECONDS, MAX_KEY_SLICES } from "@/lib/keys";
import { grantTermsSchema } from "@/lib/tokens/grant-terms";
import { createAgentKey } from "../../access/agent-keys/create-agent-key";
import { listAgentKeys } from "../../access/agent-keys/read-agent-keys";
import { revokeAgentKey } from "../../access/agent-keys/revoke-agent-key";
import { nameSchema } from "../../workspaces/account-fields";
import { memberProcedure, router } from "../trpc";

const { datasetId, fieldIds, scope } = grantTermsSchema.shape;
const slice = z.object({
  datasetId,
  fieldIds: fieldIds.min(1, "Choose at least one field."),
  scope: scope.default([]),
});

const newKey = z.object({
  name: nameSchema,
  slices: z.array(slice).min(1, "Choose a dataset.").max(MAX_KEY_SLICES),
  ttlSeconds: z
    .int()
    .min(1)
    .max(MAX_KEY_SECONDS, "An agent key can last a year at most.")
    .default(DEFAULT_AGENT_KEY_SECONDS),
});

export const agentKeysRouter = router({
  list: memberProcedure.query(() => listAgentKeys()),
  create: memberProcedure.input(newKey).mutation(({ input }) => createAgentKey(input)),
  revoke: memberProcedure
    .input(z.object({ agentKeyId: z.uuid() }))
    .mutation(({ input }) => revokeAgentKey(input.agentKeyId)),
});
