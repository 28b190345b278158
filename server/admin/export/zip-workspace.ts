import { journalText } from "../../journal/export-journal";
import { record } from "../../journal/record";
import { currentAdmin } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { contentsOf, type Extent, readmeOf } from "./contents";
import { datasetEntries } from "./dataset-entries";
import { recordEntries } from "./record-entries";
import { roomEntries } from "./room-entries";
import { jsonEntry, writeZip, type ZipEntry } from "./write-zip";

async function* entriesOf(extent: Extent): AsyncGenerator<ZipEntry, void> {
  const everything = extent === "everything";
  const exportedAt = new Date();
  const select = { id: true, slug: true, name: true, createdAt: true };
  const workspace = await inWorkspace((db) => db.workspace.findFirstOrThrow({ select }));
  yield { path: "README.md", content: readmeOf(workspace.slug, extent) };
  yield* recordEntries(everything);
  const rooms = yield* roomEntries(everything);
  if (everything) yield* datasetEntries();
  yield { path: "journal.jsonl", content: journalText() };
  // A workspace that was deleted meanwhile would look empty, and its export whole.
  await inWorkspace((db) => db.workspace.findFirstOrThrow({ where: { deletingAt: null }, select }));
  yield jsonEntry("manifest.json", { format: 1, workspace, exportedAt, extent, ...contentsOf(extent), rooms });
}

/** Checks no access, and journals nothing. */
export function zipWorkspace(extent: Extent): AsyncGenerator<Buffer, void> {
  return writeZip(entriesOf(extent));
}

export async function exportAsAdmin(): Promise<{ slug: string; chunks: AsyncGenerator<Buffer, void> }> {
  currentAdmin();
  const { slug } = await inWorkspace((db) => {
    record(db, { type: "workspace.exported", extent: "shared" });
    return db.workspace.findFirstOrThrow();
  });
  return { slug, chunks: zipWorkspace("shared") };
}
