import { z } from "zod";
import { signedEnvelopeSchema } from "@/lib/tokens/grant-terms";
import { addEnvelope, extendEnvelope, listEnvelopes, revokeEnvelope } from "../../access/envelopes";
import { memberProcedure, router } from "../trpc";

const envelope = z.object({ envelopeId: z.uuid() });

export const envelopesRouter = router({
  list: memberProcedure.input(z.object({ datasetId: z.uuid() })).query(({ input }) => listEnvelopes(input.datasetId)),
  add: memberProcedure
    .input(z.object({ envelope: signedEnvelopeSchema, forEveryone: z.boolean().default(false) }))
    .mutation(({ input }) => addEnvelope(input.envelope, input.forEveryone)),
  extend: memberProcedure
    .input(envelope.extend({ envelope: signedEnvelopeSchema }))
    .mutation(({ input }) => extendEnvelope(input.envelopeId, input.envelope)),
  revoke: memberProcedure.input(envelope).mutation(({ input }) => revokeEnvelope(input.envelopeId)),
});
