import { z } from "zod";
import { connectionSchema, credentialsSchema } from "@/lib/data/outside-connection";
import {
  connectDataset,
  listOutsideTables,
  liveSourceSchema,
  newLiveDatasetSchema,
  previewLive,
} from "../../datasets/outside/connect-dataset";
import { changeCredentials, describeSource } from "../../datasets/outside/manage-connection";
import { previewRefresh, refreshFields, refreshSchema } from "../../datasets/outside/refresh-fields";
import { memberProcedure, router } from "../trpc";

const dataset = z.object({ datasetId: z.uuid() });

/** Whatever takes a password or calls outside is a mutation, so that it is never in a URL nor repeated unasked. */
export const outsideRouter = router({
  tables: memberProcedure
    .input(z.object({ connection: connectionSchema }))
    .mutation(({ input }) => listOutsideTables(input.connection)),
  preview: memberProcedure
    .input(liveSourceSchema)
    .mutation(({ input }) => previewLive(input.connection, input.relation)),
  connect: memberProcedure.input(newLiveDatasetSchema).mutation(({ input }) => connectDataset(input)),
  source: memberProcedure.input(dataset).query(({ input }) => describeSource(input.datasetId)),
  changeCredentials: memberProcedure
    .input(dataset.extend({ credentials: credentialsSchema }))
    .mutation(({ input }) => changeCredentials(input.datasetId, input.credentials)),
  previewRefresh: memberProcedure.input(dataset).mutation(({ input }) => previewRefresh(input.datasetId)),
  refresh: memberProcedure.input(refreshSchema).mutation(({ input }) => refreshFields(input)),
});
