import type { ChosenFile } from "./plan-rooms";

/** What a person chose, in a browser or on the command line. */
export interface ImportSource {
  files: ChosenFile[];
  /** Undefined when there is no such file among what was chosen. Rejects when there is, and it cannot be read. */
  open(path: string): Promise<Blob | undefined>;
}

export interface FileToImport {
  /** The title, unless the file gives one. */
  name: string;
  /** The file's bytes, in base64. */
  content: string;
  /** How to read it if it is not in UTF-8 and does not mark its encoding. */
  encoding?: string;
  parentId?: string;
}

export interface ImportedRoom {
  id: string;
  url: string;
  title: string;
  /** Its links and images that mean other files, as they were written. */
  addresses: string[];
  notes: string[];
}

/** The server. */
export interface ImportTarget {
  addRoom(file: FileToImport): Promise<ImportedRoom>;
  /** Gives the stored file's address. */
  upload(roomId: string, name: string, content: Blob): Promise<string>;
  relink(roomId: string, changes: { from: string; to: string }[]): Promise<unknown>;
}

/** What became of one file, or of a folder that has no file of its own. */
export interface ImportEntry {
  path: string;
  room?: { id: string; url: string; title: string };
  /** Why there is no room. */
  error?: string;
  /** What deserves a look, such as an image that was not found. */
  notes: string[];
}

export interface ImportOptions {
  parentId?: string;
  encoding?: string;
  /** Stops after the step in hand. */
  signal?: AbortSignal;
  /** `done` runs from 0 to 1. */
  onProgress?: (path: string, done: number) => void;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
