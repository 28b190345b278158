export interface AuthorView {
  id: string;
  name: string;
  /** The agent that wrote for this person. */
  agent: string | null;
}

export interface VersionView {
  number: number;
  /** `start` is the text from which the history begins. */
  kind: "start" | "edit" | "restore";
  /** When its last edit was made. */
  at: string;
  authors: AuthorView[];
  restoredFrom: number | null;
}

export function authorName({ name, agent }: AuthorView): string {
  return agent ? `@${agent} for ${name}` : name;
}

/** What sets a version apart from plain editing, if anything does. */
export function versionNote({ kind, restoredFrom }: VersionView): string {
  if (kind === "restore") return `Restored version ${restoredFrom}`;
  return kind === "start" ? "History begins here" : "";
}
