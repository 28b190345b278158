import { z } from "zod";
import { apiKeyScopes, MAX_KEY_SECONDS } from "@/lib/keys";
import { nameSchema } from "../../workspaces/account-fields";
import { createApiKey, listApiKeys, revokeApiKey } from "../../workspaces/api-keys";
import { memberProcedure, router } from "../trpc";

const newKey = z.object({
  name: nameSchema,
  scope: z.enum(apiKeyScopes).optional(),
  ttlSeconds: z.int().min(1).max(MAX_KEY_SECONDS, "An expiry can be a year away at most.").optional(),
});

export const apiKeysRouter = router({
  list: memberProcedure.query(() => listApiKeys()),
  create: memberProcedure.input(newKey).mutation(({ input: { name, ...limits } }) => createApiKey(name, limits)),
  revoke: memberProcedure
    .input(z.object({ apiKeyId: z.string().max(100) }))
    .mutation(({ input }) => revokeApiKey(input.apiKeyId)),
});
