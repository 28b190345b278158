import { z } from "zod";
import { hasEnded } from "@/lib/blocks/block-content";
import { CarrelError } from "@/lib/errors";
import { dataSources } from "@/lib/labels/label";
import { holdDataset } from "../access/dataset-record";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { loadBlocks, requireBlock } from "../rooms/blocks/block-store";
import { requireCovered } from "../rooms/blocks/open-block";
import { readDocument, replaceBlock } from "../rooms/documents";
import { areMembers } from "../workspaces/people";
import { announceRelease, releasedText, type ReleaseState, stateOf } from "./release-state";

const releaseAgreed: JobKind<{ releaseId: string }> = {
  name: "release.agreed",
  payload: z.object({ releaseId: z.string() }),
};

type Outcome = { id: string; status: "pending" | "released" };

/** Its datasets too, so that no lock or handover falls between the check and the release (P4). */
async function holdBlock(db: Db, id: string): Promise<void> {
  const [block] = await loadBlocks(db, { id });
  const named = dataSources(block?.content.label ?? []).map(({ datasetId }) => datasetId);
  const datasets = await db.dataset.findMany({ where: { id: { in: named } }, select: { id: true } });
  for (const datasetId of datasets.map((each) => each.id).sort()) await holdDataset(db, datasetId);
  await db.$executeRaw`SELECT FROM "Block" WHERE id = ${id} FOR NO KEY UPDATE`;
}

async function holdPending(db: Db, id: string): Promise<ReleaseState> {
  const { personId } = currentMember();
  const found = await db.release.findUnique({ where: { id } });
  if (found) await holdBlock(db, found.blockId);
  const state = found && (await stateOf(db, await db.release.findUniqueOrThrow({ where: { id } })));
  if (!state || ![state.release.proposerId, ...state.sources.map(({ owner }) => owner.id)].includes(personId)) {
    throw new CarrelError("not_found", "That release does not exist, or it is not yours to decide.");
  }
  if (state.release.status !== "pending")
    throw new CarrelError("conflict", `That was already ${state.release.status}.`);
  return state;
}

/** Agrees for each source that the current member owns, and releases the block if that was the last of them. */
async function consent(db: Db, state: ReleaseState): Promise<Outcome> {
  const { personId } = currentMember();
  const { release, block, sources, obstacle } = state;
  if (obstacle) throw new CarrelError("conflict", obstacle);
  const own = sources.filter(({ owner, agreed }) => owner.id === personId && !agreed).map(({ id }) => id);
  const consents = { ...state.consents, ...Object.fromEntries(own.map((id) => [id, personId])) };
  const status = sources.every(({ id, owner }) => consents[id] === owner.id) ? "released" : "pending";
  await db.release.update({ where: { id: release.id }, data: { consents, status } });
  const about = { releaseId: release.id, blockId: block.id, roomId: block.roomId };
  if (own.length > 0) record(db, { type: "release.agreed", ...about, sourceIds: own });
  if (status === "released") {
    record(db, {
      type: "block.released",
      ...about,
      sourceIds: sources.map(({ id }) => id),
      ownerIds: sources.map(({ owner }) => owner.id),
    });
    await enqueue(db, releaseAgreed, { releaseId: release.id });
  }
  await announceRelease(db, state);
  return { id: release.id, status };
}

async function close(db: Db, state: ReleaseState, status: "declined" | "withdrawn"): Promise<void> {
  const { id: releaseId, blockId } = state.release;
  await db.release.update({ where: { id: releaseId }, data: { status } });
  record(db, { type: `release.${status}`, releaseId, blockId });
  await announceRelease(db, state);
}

/** By any reader who covers the block. Proposing is agreeing, for the sources that they own themselves. */
export async function proposeRelease(blockId: string): Promise<Outcome> {
  const { personId: proposerId } = currentMember();
  const { roomId } = await inWorkspace((db) => requireBlock(db, blockId, "viewer"));
  const isInDocument = (await readDocument(roomId)).blockIds.includes(blockId);
  return inWorkspace(async (db) => {
    await holdBlock(db, blockId);
    const content = await requireCovered(db, await requireBlock(db, blockId, "viewer"));
    if (!isInDocument)
      throw new CarrelError("conflict", "That block is not in the room's document. Add it there first.");
    if (!hasEnded(content.status)) throw new CarrelError("conflict", "The agent is still writing that block.");
    const earlier = await db.release.findFirst({ where: { blockId, status: "pending" } });
    const standing = earlier && (await stateOf(db, earlier));
    if (standing && !standing.obstacle) return consent(db, standing);
    if (standing) await close(db, standing, "withdrawn");

    const release = await db.release.create({ data: { blockId, proposerId, markdown: releasedText(content) } });
    const state = await stateOf(db, release);
    if (
      !(await areMembers(
        db,
        state.sources.map(({ owner }) => owner.id),
      ))
    ) {
      throw new CarrelError("conflict", "The owner of one of its sources has left, so nobody can agree for it.");
    }
    record(db, { type: "release.proposed", releaseId: release.id, blockId, roomId });
    return consent(db, state);
  });
}

export function agreeToRelease(releaseId: string): Promise<Outcome> {
  return inWorkspace(async (db) => {
    const state = await holdPending(db, releaseId);
    if (state.sources.some(({ owner }) => owner.id === currentMember().personId)) return consent(db, state);
    throw new CarrelError("forbidden", "Only the owner of one of its sources can agree to a release.");
  });
}

/** An owner declines it, and its proposer withdraws it. */
export function endRelease(releaseId: string): Promise<{ id: string; status: "declined" | "withdrawn" }> {
  return inWorkspace(async (db) => {
    const state = await holdPending(db, releaseId);
    const status = state.release.proposerId === currentMember().personId ? "withdrawn" : "declined";
    await close(db, state, status);
    return { id: releaseId, status };
  });
}

/**
 * Puts the agreed text in the block's place. The block itself keeps its label: its steps, and what its run read and did
 * not show, were no part of what the owners agreed to.
 */
export const applyRelease: JobHandler = handleJob(releaseAgreed, async ({ releaseId }) => {
  const state = await inWorkspace(async (db) => {
    const release = await db.release.findFirst({ where: { id: releaseId, status: "released" } });
    return release && stateOf(db, release);
  });
  if (!state) return;
  const { roomId, id, byline } = state.block;
  await replaceBlock(roomId, id, {
    agent: byline.agent,
    personName: byline.personName,
    markdown: state.release.markdown,
  });
});
