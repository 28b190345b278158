import { z } from "zod";
import { nameSchema } from "../../workspaces/account-fields";
import { createApiKey, listApiKeys, revokeApiKey } from "../../workspaces/api-keys";
import { memberProcedure, router } from "../trpc";

export const apiKeysRouter = router({
  list: memberProcedure.query(() => listApiKeys()),
  create: memberProcedure.input(z.object({ name: nameSchema })).mutation(({ input }) => createApiKey(input.name)),
  revoke: memberProcedure
    .input(z.object({ apiKeyId: z.string().max(100) }))
    .mutation(({ input }) => revokeApiKey(input.apiKeyId)),
});
