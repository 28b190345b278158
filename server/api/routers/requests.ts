import { z } from "zod";
import { scopeSchema } from "@/lib/data/scope";
import { MAX_REQUEST_SECONDS, signedGrantSchema } from "@/lib/tokens/grant-terms";
import { destinationSchema } from "../../access/allowances";
import { approveRequest, denyRequest, sendRequest, withdrawRequest } from "../../access/requests/answer-request";
import { listRequests, readRequest } from "../../access/requests/list-requests";
import { requestAccess } from "../../access/requests/raise-request";
import { previewRequest } from "../../datasets/preview-request";
import { requestBlock } from "../../rooms/blocks/request-block";
import { memberProcedure, router } from "../trpc";

const request = z.object({ requestId: z.uuid() });
const words = z.string().trim().max(1000, "That can be at most 1,000 characters long.");
const asked = {
  reason: words.default(""),
  ttlSeconds: z.int().min(1).max(MAX_REQUEST_SECONDS).optional(),
};
const stated = { ...asked, scope: scopeSchema.default([]) };

export const requestsRouter = router({
  list: memberProcedure.query(() => listRequests()),
  get: memberProcedure.input(request).query(({ input }) => readRequest(input.requestId)),
  preview: memberProcedure
    .input(
      request.extend({ slice: z.object({ fieldIds: z.array(z.string()).max(1000), scope: scopeSchema }).optional() }),
    )
    .query(({ input }) => previewRequest(input.requestId, input.slice)),
  create: memberProcedure
    .input(
      z.object({
        datasetId: z.uuid(),
        fieldIds: z.array(z.string()).min(1, "Choose at least one field.").max(1000),
        ...stated,
      }),
    )
    .mutation(({ input: { datasetId, fieldIds, ...rest } }) => requestAccess(datasetId, fieldIds, rest)),
  forBlock: memberProcedure
    .input(z.object({ blockId: z.uuid(), ...asked }))
    .mutation(({ input: { blockId, ...rest } }) => requestBlock(blockId, rest)),
  send: memberProcedure
    .input(request.extend(stated))
    .mutation(({ input: { requestId, ...rest } }) => sendRequest(requestId, rest)),
  withdraw: memberProcedure.input(request).mutation(({ input }) => withdrawRequest(input.requestId)),
  approve: memberProcedure
    .input(request.extend({ grant: signedGrantSchema.optional(), model: destinationSchema.optional() }))
    .mutation(({ input: { requestId, ...given } }) => approveRequest(requestId, given)),
  deny: memberProcedure
    .input(request.extend({ note: words.optional() }))
    .mutation(({ input }) => denyRequest(input.requestId, input.note)),
});
