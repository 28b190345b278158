import { z } from "zod";
import type { BlockContent } from "@/lib/blocks/block-content";
import { contentMarkdown } from "@/lib/blocks/block-markdown";
import { CarrelError } from "@/lib/errors";
import { toStorable } from "@/lib/storable";
import type { Db } from "../platform/database";
import { publish } from "../platform/events";
import type { Release } from "../platform/generated/client";
import { loadBlocks, type StoredBlock } from "../rooms/blocks/block-store";
import { type OwnedSource, sourceOwners } from "./source-owners";

/** By source: the person who agreed for it. */
const consentsSchema = z.record(z.string(), z.string());

export interface ReleaseState {
  release: Release;
  block: StoredBlock;
  /** Only its present owner's consent counts, so a handover asks anew. */
  sources: (OwnedSource & { agreed: boolean })[];
  consents: Record<string, string>;
  /** Why a pending release cannot go ahead. */
  obstacle: string | undefined;
}

export function releasedText(content: BlockContent): string {
  return toStorable(contentMarkdown(content));
}

/** Reads, with a fixed number of queries, what the state of any of these releases is made of. */
export async function statesOf(db: Db, releases: Release[]): Promise<(release: Release) => ReleaseState> {
  const blocks = await loadBlocks(db, { id: { in: releases.map(({ blockId }) => blockId) } });
  const sourcesOf = await sourceOwners(db, blocks);
  return (release) => {
    const block = blocks.find(({ id }) => id === release.blockId);
    if (!block) throw new CarrelError("not_found", "That block does not exist.");
    const consents = consentsSchema.parse(release.consents);
    const { sources, obstacle } = sourcesOf(block);
    const isChanged = block.content.map(releasedText).forStorage().content !== release.markdown;
    return {
      release,
      block,
      sources: sources.map((source) => ({ ...source, agreed: consents[source.id] === source.owner.id })),
      consents,
      obstacle: obstacle ?? (isChanged ? "The block was edited after this was proposed. Propose it again." : undefined),
    };
  };
}

export async function stateOf(db: Db, release: Release): Promise<ReleaseState> {
  return (await statesOf(db, [release]))(release);
}

export async function announceRelease(db: Db, { release, sources }: ReleaseState): Promise<void> {
  await publish(db, { topic: "releases", personIds: [release.proposerId, ...sources.map(({ owner }) => owner.id)] });
}
