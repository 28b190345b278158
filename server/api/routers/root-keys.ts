import { z } from "zod";
import { newKeySchema, planRotation, rotateRootKey } from "../../access/keys/change-root-key";
import { acceptHandover, cancelHandover, listHandovers, offerDataset, planHandover } from "../../access/keys/hand-over";
import { memberProcedure, router } from "../trpc";

const dataset = z.object({ datasetId: z.uuid() });
const signature = z.string().regex(/^[0-9a-f]{128}$/);

export const rootKeysRouter = router({
  planRotation: memberProcedure.input(dataset).query(({ input }) => planRotation(input.datasetId)),
  rotate: memberProcedure
    .input(newKeySchema.extend({ signature }))
    .mutation(({ input: { signature, ...key } }) => rotateRootKey(key, signature)),
  handovers: memberProcedure.query(() => listHandovers()),
  offer: memberProcedure
    .input(dataset.extend({ personId: z.uuid(), signature }))
    .mutation(({ input }) => offerDataset(input.datasetId, input.personId, input.signature)),
  planHandover: memberProcedure.input(dataset).query(({ input }) => planHandover(input.datasetId)),
  accept: memberProcedure.input(newKeySchema).mutation(({ input }) => acceptHandover(input)),
  cancelHandover: memberProcedure.input(dataset).mutation(({ input }) => cancelHandover(input.datasetId)),
});
