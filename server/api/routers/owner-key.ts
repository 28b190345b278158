import { wrappedSeedSchema } from "@/lib/owner-key/wrapped-seed";
import { storeOwnerKey, wrappedOwnerKey } from "../../access/owner-key";
import { memberProcedure, router } from "../trpc";

export const ownerKeyRouter = router({
  get: memberProcedure.query(() => wrappedOwnerKey()),
  create: memberProcedure.input(wrappedSeedSchema).mutation(({ input }) => storeOwnerKey(input)),
});
