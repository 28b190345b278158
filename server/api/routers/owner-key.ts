import { z } from "zod";
import { wrappedSeedSchema } from "@/lib/owner-key/wrapped-seed";
import { discardOwnerKey, rewrapOwnerKey, storeOwnerKey, wrappedOwnerKey } from "../../access/keys/owner-key";
import { memberProcedure, router } from "../trpc";

export const ownerKeyRouter = router({
  get: memberProcedure.query(() => wrappedOwnerKey()),
  create: memberProcedure.input(wrappedSeedSchema).mutation(({ input }) => storeOwnerKey(input)),
  discard: memberProcedure.mutation(() => discardOwnerKey()),
  rewrap: memberProcedure
    .input(z.object({ wrapped: wrappedSeedSchema, signature: z.string().regex(/^[0-9a-f]{128}$/) }))
    .mutation(({ input }) => rewrapOwnerKey(input.wrapped, input.signature)),
});
