import { z } from "zod";
import {
  addModel,
  listModels,
  modelSchema,
  modelSettingsSchema,
  removeModel,
  updateModel,
} from "../../models/model-store";
import { testModel } from "../../models/test-model";
import { adminProcedure, memberProcedure, router } from "../trpc";

export const modelsRouter = router({
  list: memberProcedure.query(() => listModels()),
  add: adminProcedure.input(modelSchema).mutation(({ input }) => addModel(input)),
  update: adminProcedure
    .input(modelSchema.extend({ modelId: z.uuid() }))
    .mutation(({ input: { modelId, ...model } }) => updateModel(modelId, model)),
  remove: adminProcedure.input(z.object({ modelId: z.uuid() })).mutation(({ input }) => removeModel(input.modelId)),
  test: adminProcedure
    .input(modelSettingsSchema.extend({ modelId: z.uuid().optional() }))
    .mutation(({ input: { modelId, ...settings } }) => testModel(settings, modelId)),
});
