import { upload } from "./test-data";

/** Previews and signs as the owner's device would. */
export async function prepare(owner, dataset, mode, csv, lock = []) {
  const reading = { uploadId: await upload(owner, csv), options: {}, datasetId: dataset.id, mode };
  const { update } = await owner.api.datasets.previewUpdate.mutate(reading);
  if (update.problem) throw new Error(update.problem);
  const { plan } = update;
  const grant = dataset.signTerms({ ...dataset.terms(owner, []), fieldIds: plan.fields.map(({ id }) => id) });
  return { plan, input: { ...reading, version: plan.version, lock, grant } };
}

export async function update(...args: Parameters<typeof prepare>) {
  const { plan, input } = await prepare(...args);
  return { plan, ...(await args[0].api.datasets.update.mutate(input)) };
}
