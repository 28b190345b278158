import { listNames, withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { dataSources } from "@/lib/labels/label";
import { loadDatasets } from "../access/dataset-record";
import type { Db } from "../platform/database";
import type { StoredBlock } from "../rooms/blocks/block-store";
import { type PersonView, withPerson } from "../workspaces/people";

/** A dataset or another room that a block draws on. */
export interface OwnedSource {
  id: string;
  kind: "dataset" | "room";
  name: string;
  fields: string[];
  owner: PersonView;
}

export interface BlockSources {
  sources: OwnedSource[];
  /** Why the block cannot be released whatever they say, if that is so. */
  obstacle: string | undefined;
}

function otherRoomIds({ roomId, content: { label } }: StoredBlock): string[] {
  return label.flatMap((source) => (source.kind === "room" && source.roomId !== roomId ? source.roomId : []));
}

/** Who owns each source of these blocks now. */
export async function sourceOwners(db: Db, blocks: StoredBlock[]): Promise<(block: StoredBlock) => BlockSources> {
  const everyDatasetId = dataSources(blocks.flatMap(({ content }) => content.label)).map(({ datasetId }) => datasetId);
  const everyRoomId = blocks.flatMap((block) => [block.roomId, ...otherRoomIds(block)]);
  const allDatasets = await loadDatasets(db, { id: { in: [...new Set(everyDatasetId)] } });
  const allRooms = await db.room.findMany({
    where: { id: { in: [...new Set(everyRoomId)] } },
    include: { owner: withPerson },
  });

  return (block) => {
    const { label } = block.content;
    const datasetIds = new Set(dataSources(label).map(({ datasetId }) => datasetId));
    const roomIds = new Set(otherRoomIds(block));
    const datasets = allDatasets
      .filter(({ id }) => datasetIds.has(id))
      .map((dataset) => {
        const isRead = ({ id }: Field): boolean =>
          dataSources(label).some(({ datasetId, fieldId }) => datasetId === dataset.id && fieldId === id);
        return { ...dataset, read: withRemoved<Field>(dataset).filter(isRead) };
      });
    const rooms = allRooms.filter(({ id }) => roomIds.has(id));
    const sources = [
      ...datasets.map(({ id, name, owner, read }): OwnedSource => ({
        id,
        kind: "dataset",
        name,
        owner,
        fields: read.map((field) => field.name),
      })),
      ...rooms.map(({ id, title, owner }): OwnedSource => ({
        id,
        kind: "room",
        name: title,
        owner: owner.person,
        fields: [],
      })),
    ];

    const locked = datasets.flatMap(({ read }) => read.filter((field) => field.locked));
    // A release is asked for and agreed to, like a request, and no such flow may reach a locked field (P4).
    if (locked.length > 0)
      return { sources, obstacle: `It draws on ${listNames(locked)}, and what is locked cannot be released.` };
    if (label.some(({ kind }) => kind === "person"))
      return { sources, obstacle: "It draws on a private thread, so it cannot be released." };
    if (allRooms.some(({ id, trashedAt }) => trashedAt && (id === block.roomId || roomIds.has(id))))
      return { sources, obstacle: "Its room, or one that it draws on, is in the trash." };
    const isWhole = sources.length === datasetIds.size + roomIds.size;
    return { sources, obstacle: isWhole ? undefined : "One of its sources was deleted, so nobody can agree for it." };
  };
}
