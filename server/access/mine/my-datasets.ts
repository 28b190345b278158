import type { Field } from "@/lib/data/values";
import { type Slice, slicesHold } from "@/lib/labels/label";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { type PersonView, present } from "../../workspaces/people";
import { type DatasetRecord, loadDatasets } from "../dataset-record";
import { type EnvelopeView, viewEnvelope } from "../envelopes";
import { type GrantView, viewGrants } from "../list-grants";
import { isLive } from "../live-grants";
import { type RequestView, viewOwnRequests } from "../requests/list-requests";
import { isOpen, openStatuses } from "../requests/request-life";

export const DATASETS_A_PAGE = 20;

export interface MyField extends Field {
  /** On which rows the member can read it. */
  rows: "all" | "some" | "none";
  /** Whether they can ask for the rest. */
  requestable: boolean;
}

type MyRequest = Pick<
  RequestView,
  "id" | "status" | "needsGrant" | "fields" | "scope" | "reason" | "room" | "createdAt"
>;

export interface MyDataset {
  id: string;
  name: string;
  owner: PersonView;
  ownerHasLeft: boolean;
  fields: MyField[];
  /** Live ones, each with the request that it answered. */
  grants: (GrantView & { request: MyRequest | null })[];
  /** Those that would approve a request of the member's at once. */
  envelopes: EnvelopeView[];
  openRequests: MyRequest[];
}

function trimRequest({ id, status, needsGrant, fields, scope, reason, room, createdAt }: RequestView): MyRequest {
  return { id, status, needsGrant, fields, scope, reason, room, createdAt };
}

function rowsOf(slices: Slice[], datasetId: string, fieldId: string): MyField["rows"] {
  if (slicesHold(slices, { kind: "data", datasetId, fieldId, scope: [] })) return "all";
  return slices.some(({ fieldIds }) => fieldIds.includes(fieldId)) ? "some" : "none";
}

async function explain(db: Db, datasets: DatasetRecord[]): Promise<MyDataset[]> {
  const { personId } = currentMember();
  const inPage = { datasetId: { in: datasets.map(({ id }) => id) } };
  // Each grant above one that was passed on names its receiver.
  const withChains = { OR: [{ holderId: personId }, { passToIds: { has: personId } }], ...isLive() };
  const held = (await viewGrants(db, datasets, withChains)).filter(({ holder }) => holder.id === personId);
  const envelopes = await db.envelope.findMany({
    where: { ...inPage, holderIds: { has: personId }, ...isLive() },
    orderBy: { createdAt: "asc" },
  });
  const answered = { id: { in: held.flatMap(({ requestId }) => requestId ?? []) } };
  const requests = await viewOwnRequests(db, { ...inPage, OR: [answered, { status: { in: [...openStatuses] } }] });
  const owners = await db.member.findMany({
    where: { personId: { in: datasets.map(({ owner }) => owner.id) }, ...present },
  });

  return datasets.map((dataset) => {
    const { id, name, owner } = dataset;
    const ownerHasLeft = !owners.some((member) => member.personId === owner.id);
    const grants = held.filter(({ datasetId, reachesNoRow }) => datasetId === id && !reachesNoRow);
    const asked = requests.filter((request) => request.dataset.id === id).map(trimRequest);
    const fields = dataset.fields.map((field) => {
      const rows = rowsOf(grants, id, field.id);
      return { ...field, rows, requestable: rows !== "all" && !field.locked && !ownerHasLeft };
    });
    return {
      ...{ id, name, owner, ownerHasLeft, fields },
      grants: grants.map((grant) => ({ ...grant, request: asked.find((each) => each.id === grant.requestId) ?? null })),
      envelopes: envelopes
        .filter(({ datasetId }) => datasetId === id && owner.id !== personId)
        .map((envelope) => viewEnvelope(dataset, envelope, personId))
        .filter(({ reachesNoRow }) => !reachesNoRow),
      openRequests: asked.filter(({ status }) => isOpen(status)),
    };
  });
}

/** What the member can read of each dataset, and why. A page takes the same number of queries however much is on it. */
export function listMyDatasets(skip: number): Promise<{ datasets: MyDataset[]; nextCursor: number | null }> {
  return inWorkspace(async (db) => {
    const found = await db.dataset.findMany({
      select: { id: true },
      orderBy: { name: "asc" },
      skip,
      take: DATASETS_A_PAGE + 1,
    });
    const page = await loadDatasets(db, { id: { in: found.slice(0, DATASETS_A_PAGE).map(({ id }) => id) } });
    const nextCursor = found.length > DATASETS_A_PAGE ? skip + DATASETS_A_PAGE : null;
    return { datasets: await explain(db, page), nextCursor };
  });
}
