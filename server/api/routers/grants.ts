import { z } from "zod";
import { scopeSchema } from "@/lib/data/scope";
import {
  DEFAULT_GRANT_SECONDS,
  grantTermsSchema,
  OWNER_GRANT_SECONDS,
  signedGrantSchema,
} from "@/lib/tokens/grant-terms";
import { addGrant, renewGrant, revokeGrant } from "../../access/grants";
import { listGrants } from "../../access/list-grants";
import { listNewcomers } from "../../access/newcomers";
import { passGrant } from "../../access/pass-grant";
import { listRecentReads } from "../../access/recent-reads";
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
  pass: memberProcedure
    .input(
      grantTermsSchema
        .pick({ holderId: true, fieldIds: true })
        .extend({
          grantId: z.uuid(),
          scope: scopeSchema.default([]),
          ttlSeconds: z.int().min(1).max(OWNER_GRANT_SECONDS).default(DEFAULT_GRANT_SECONDS),
          mayPassOn: z.boolean().default(false),
        })
        .strip(),
    )
    .mutation(({ input }) => passGrant(input)),
  reads: memberProcedure
    .input(z.object({ datasetId: z.uuid() }))
    .query(({ input }) => listRecentReads(input.datasetId)),
  revoke: memberProcedure.input(z.object({ grantId: z.uuid() })).mutation(({ input }) => revokeGrant(input.grantId)),
});
