import type { DatasetList } from "@/lib/data/tool-schemas";
import type { Field } from "@/lib/data/values";
import { type Destination, reachOf } from "../access/allowances";
import { type DatasetRecord, loadDataset, loadDatasets, requireOwner } from "../access/dataset-record";
import { type LiveGrant, liveGrants } from "../access/live-grants";
import { withinReach } from "../access/usable-grants";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { areMembers, present } from "../workspaces/people";
import { isLive } from "./dataset-table";

type FieldAccess = DatasetList["datasets"][number]["fields"][number]["access"];

export interface DatasetView extends Omit<DatasetRecord, "tableName" | "fields"> {
  isMine: boolean;
  /** Its owner was deactivated or left, so nobody can grant, revoke or decide on it. */
  ownerHasLeft: boolean;
  /** Its rows are read from an outside database at each query. */
  isLive: boolean;
  /** Whether this reader holds any grant on it. Without one even its rows cannot be counted. */
  hasGrant: boolean;
  fields: (Field & { access: FieldAccess })[];
}

function accessTo(field: Field, grants: LiveGrant[]): FieldAccess {
  const holding = grants.filter(({ fieldIds }) => fieldIds.includes(field.id));
  if (holding.length === 0) return field.locked ? "locked" : "requestable";
  return holding.some(({ scope }) => scope.length === 0) ? "readable" : "some_rows";
}

function viewDataset(
  { id, name, owner, fields, removedFields, version, rootPublicKey, keyVersion, tableName }: DatasetRecord,
  grants: LiveGrant[],
  ownerHasLeft: boolean,
): DatasetView {
  const isMine = owner.id === currentMember().personId;
  const seen = fields.map((field) => ({ ...field, access: accessTo(field, grants) }));
  const hasGrant = grants.length > 0;
  return {
    id,
    name,
    owner,
    version,
    rootPublicKey,
    keyVersion,
    isMine,
    ownerHasLeft,
    isLive: isLive({ tableName }),
    hasGrant,
    fields: seen,
    removedFields,
  };
}

/** Every member sees each dataset's field names and types, and no value. */
export function listDatasets(destination: Destination | null): Promise<DatasetView[]> {
  return inWorkspace(async (db) => {
    const grants = await liveGrants(db, { holderId: currentMember().personId });
    const reach = await reachOf(db, destination);
    const gone = await db.member.findMany({ where: { NOT: present }, select: { personId: true } });
    return (await loadDatasets(db)).map((dataset) =>
      viewDataset(
        dataset,
        withinReach(grants, dataset, reach(dataset.id)),
        gone.some(({ personId }) => personId === dataset.owner.id),
      ),
    );
  });
}

/** With `viewAs`, for its owner: the access that this member has. */
export function getDataset(datasetId: string, viewAs?: string): Promise<DatasetView> {
  return inWorkspace(async (db) => {
    const dataset = await loadDataset(db, datasetId);
    if (viewAs) requireOwner(dataset);
    const grants = await liveGrants(db, { holderId: viewAs ?? currentMember().personId, datasetId });
    return viewDataset(dataset, withinReach(grants, dataset, "all"), !(await areMembers(db, [dataset.owner.id])));
  });
}
