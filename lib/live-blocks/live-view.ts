import type { SealedBlock, SourceView } from "../blocks/block-view";
import type { Query } from "../data/query";
import type { Display, Layout } from "./display";

/** What one reader lacks of one dataset. It follows from their grants alone, never from a cell. */
export interface Gap {
  datasetId: string;
  dataset: string;
  owner: string;
  withheld: string[];
  /** Withheld too, and beyond any request (P4). */
  locked: string[];
  /** A scope keeps some of the rows from them. */
  rowsLimited: boolean;
}

/** What a query would give one reader, short of its cells. */
export interface Outlook {
  layout: Layout;
  /** False when they lack something that decides the result, so that there is none for them. */
  runs: boolean;
  gaps: Gap[];
}

interface Pinned {
  id: string;
  pinnedBy: string;
}

/** The query, for a reader who covers its label. */
export interface Definition extends Pinned {
  /** Rises with each edit. */
  version: number;
  title: string;
  display: Display;
  query: Query;
  /** The query in words, and each of its conditions. */
  words: string;
  conditionWords: string[];
  /** What the query itself was derived from. Empty unless a run wrote it after reading cells. */
  sources: SourceView[];
  /** Its label names a person or another room, so some of this room's readers can never open it. */
  isPrivate: boolean;
}

export interface OpenLiveBlock extends Definition, Outlook {
  state: "open";
  /** Null when a request would not help. */
  request: "requestable" | "requested" | "denied" | "expired" | null;
  /** Changes with the query and with the reader's grants. A result from before must then be dropped. */
  accessKey: string;
  /** Changes when a dataset is replaced or appended to. */
  dataKey: string;
  /** It reads an outside database, which announces no changes. */
  readsOutside: boolean;
}

export interface BrokenLiveBlock extends Definition {
  state: "broken";
  problem: string;
}

export interface SealedLiveBlock extends Pinned, Pick<SealedBlock, "sources" | "access"> {
  state: "sealed";
}

export type ReadableLiveBlock = OpenLiveBlock | BrokenLiveBlock;

/** A live block as one reader may see it. It holds no cell. */
export type LiveView = ReadableLiveBlock | SealedLiveBlock;
