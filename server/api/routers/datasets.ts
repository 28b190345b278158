import { z } from "zod";
import { updateTargetSchema } from "@/lib/data/dataset-update";
import { querySchema } from "@/lib/data/query";
import { rowViewSchema } from "@/lib/data/row-view";
import { importOptionsSchema } from "@/lib/data/table-preview";
import { allowModel } from "../../access/allow-model";
import { destinationSchema, disallowModel, listAllowances } from "../../access/allowances";
import { setLock } from "../../access/locks";
import { deleteDataset } from "../../datasets/delete-dataset";
import { summariseExport } from "../../datasets/export-dataset";
import { importDataset, newDatasetSchema, previewUpload } from "../../datasets/import-dataset";
import { getDataset, listDatasets } from "../../datasets/list-datasets";
import { queryAsPerson } from "../../datasets/query/guarded-query";
import { queryViewingAs } from "../../datasets/query/view-as";
import { datasetUpdateSchema, previewUpdate, updateDataset } from "../../datasets/update-dataset";
import { discardUpload, uploadProgress } from "../../datasets/uploads";
import { memberProcedure, router } from "../trpc";

const dataset = z.object({ datasetId: z.uuid() });
/** For the owner: the member whose view they want. */
const viewAs = { viewAs: z.uuid().optional() };
const upload = z.object({ uploadId: z.uuid() });

export const datasetsRouter = router({
  list: memberProcedure.query(() => listDatasets(null)),
  get: memberProcedure.input(dataset.extend(viewAs)).query(({ input }) => getDataset(input.datasetId, input.viewAs)),
  query: memberProcedure
    .input(querySchema.extend(viewAs))
    .query(({ input: { viewAs, ...query } }) => (viewAs ? queryViewingAs(viewAs, query) : queryAsPerson(query))),
  exportSummary: memberProcedure.input(rowViewSchema).query(({ input }) => summariseExport(input)),
  preview: memberProcedure
    .input(upload.extend({ options: importOptionsSchema }))
    .mutation(({ input, signal }) => previewUpload(input.uploadId, input.options, signal)),
  discardUpload: memberProcedure.input(upload).mutation(({ input }) => discardUpload(input.uploadId)),
  create: memberProcedure.input(newDatasetSchema).mutation(({ input, signal }) => importDataset(input, signal)),
  previewUpdate: memberProcedure
    .input(upload.extend({ options: importOptionsSchema, ...updateTargetSchema.shape }))
    .mutation(({ input, signal }) => previewUpdate(input, signal)),
  update: memberProcedure.input(datasetUpdateSchema).mutation(({ input, signal }) => updateDataset(input, signal)),
  uploadProgress: memberProcedure.input(upload).query(({ input }) => uploadProgress(input.uploadId)),
  delete: memberProcedure.input(dataset).mutation(({ input }) => deleteDataset(input.datasetId)),
  setLock: memberProcedure
    .input(dataset.extend({ fieldId: z.string(), locked: z.boolean() }))
    .mutation(({ input }) => setLock(input.datasetId, input.fieldId, input.locked)),
  allowances: memberProcedure.input(dataset).query(({ input }) => listAllowances(input.datasetId)),
  allow: memberProcedure
    .input(
      dataset.extend({
        model: destinationSchema,
        includesLocked: z.boolean().default(false),
        survivesNewSecret: z.boolean().default(false),
      }),
    )
    .mutation(({ input: { datasetId, ...choice } }) => allowModel(datasetId, choice)),
  disallow: memberProcedure
    .input(dataset.extend({ modelId: z.uuid() }))
    .mutation(({ input }) => disallowModel(input.datasetId, input.modelId)),
});
