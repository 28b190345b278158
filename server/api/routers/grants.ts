import { z } from "zod";
import { signedGrantSchema } from "@/lib/tokens/grant-terms";
import { addGrant, listGrants, renewGrant, revokeGrant } from "../../access/grants";
import { listNewcomers } from "../../access/newcomers";
import { memberProcedure, router } from "../trpc";

export const grantsRouter = router({
  list: memberProcedure.input(z.object({ datasetId: z.uuid() })).query(({ input }) => listGrants(input.datasetId)),
  add: memberProcedure
    .input(signedGrantSchema.extend({ forEveryone: z.boolean().optional() }))
    .mutation(({ input: { forEveryone, ...signed } }) => addGrant(signed, forEveryone)),
  newcomers: memberProcedure
    .input(z.object({ datasetId: z.uuid() }))
    .query(({ input }) => listNewcomers(input.datasetId)),
  renew: memberProcedure
    .input(z.object({ grantId: z.uuid(), grant: signedGrantSchema }))
    .mutation(({ input }) => renewGrant(input.grantId, input.grant)),
  revoke: memberProcedure.input(z.object({ grantId: z.uuid() })).mutation(({ input }) => revokeGrant(input.grantId)),
});
