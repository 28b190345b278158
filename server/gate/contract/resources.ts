import { z } from "zod";
import { withRemoved } from "@/lib/data/field-names";
import { dataSources, type Label } from "@/lib/labels/label";
import { loadDatasets } from "../../access/dataset-record";
import type { Db } from "../../platform/database";

export const resourceTypes = ["Dataset", "Room", "Endpoint", "Workspace"] as const;
export type ResourceType = (typeof resourceTypes)[number];

export const resourceSchema = z.object({
  type: z.enum(resourceTypes),
  id: z.string(),
  /** What policies and rules call it: a dataset's name, a room's id or a host name. A room's title is not for admins. */
  name: z.string(),
  /** The names of the dataset's fields that are used. */
  fields: z.array(z.string()),
});
/** What a call acts on. */
export type Resource = z.infer<typeof resourceSchema>;

export function namedResource(type: Exclude<ResourceType, "Dataset">, name: string): Resource {
  return { type, id: name, name, fields: [] };
}

export function datasetResource({ id, name }: { id: string; name: string }, fields: { name: string }[]): Resource {
  return { type: "Dataset", id, name, fields: [...new Set(fields.map((field) => field.name))] };
}

export const WORKSPACE = namedResource("Workspace", "this");

/** The datasets and rooms behind a label, without its scopes. */
export async function resourcesOf(db: Db, label: Label): Promise<Resource[]> {
  const sources = dataSources(label);
  const ids = [...new Set(sources.map(({ datasetId }) => datasetId))];
  const datasets = ids.length > 0 ? await loadDatasets(db, { id: { in: ids } }) : [];
  const read = new Set(sources.map(({ datasetId, fieldId }) => `${datasetId} ${fieldId ?? ""}`));
  return [
    ...datasets.map((dataset) =>
      datasetResource(
        dataset,
        withRemoved(dataset).filter(({ id }) => read.has(`${dataset.id} ${id}`)),
      ),
    ),
    ...label.flatMap((source) => (source.kind === "room" ? namedResource("Room", source.roomId) : [])),
  ];
}
