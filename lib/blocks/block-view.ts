import type { BlockContent, Byline } from "./block-content";

/** What a block draws on in one dataset. Never its scopes, which hold values. */
export interface SourceView {
  datasetId: string;
  dataset: string;
  owner: string;
  /** Empty when only the rows were counted. `missing`: this reader does not hold it over the block's rows. */
  fields: { name: string; locked: boolean; missing: boolean }[];
}

export interface OpenBlock {
  state: "open";
  id: string;
  byline: Byline;
  /** Empty when the block draws on no dataset. */
  sources: SourceView[];
  content: BlockContent;
  /** The run, for the person whose run it is, until it ends. */
  runId: string | null;
  /** The run that wrote it, whose page every reader of the block can open. */
  writtenByRunId: string | null;
  /** Whom the run waits for. A `draft` request is waiting for its asker to state it. */
  waiting: { requestId: string; status: "draft" | "pending"; owner: string; dataset: string; fields: string[] } | null;
  /** The call that the gate holds, until someone approves it or the policy's condition is met. */
  held: {
    id: string;
    kind: "approval" | "deferral";
    reasons: string[];
    approverIds: string[];
    /** The approvals that have yet to be given, each by any one of its people. */
    awaited: { id: string; name: string }[][];
    expiresAt: string;
  } | null;
}

export interface SealedBlock {
  state: "sealed";
  id: string;
  byline: Byline;
  sources: SourceView[];
  /**
   * `requestable`, `requested`, `denied` and `expired` follow this reader's request. The last two may be asked again.
   * `locked`: a missing field is locked (P4). `private`: it draws on a room or a person that no request can reach.
   * `deleted`: a dataset behind it is gone, so nobody can open it. `removed`: a missing field is gone, so no grant can be made.
   */
  access: "requestable" | "requested" | "denied" | "expired" | "locked" | "private" | "deleted" | "removed";
}

/** A block as one reader may see it. */
export type BlockView = OpenBlock | SealedBlock;
