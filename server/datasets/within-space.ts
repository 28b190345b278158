import type { Column } from "@/lib/data/values";
import { inWorkspace } from "../platform/database";
import { type Freed, measureSpace } from "../workspaces/storage";
import type { Batches } from "./copy-rows";

/** A row's header and number, with its entry in the index. */
const ROW_BYTES = 50;
/** Postgres may compress a longer cell. */
const LONGEST_COUNTED = 1000;

/**
 * Stops a load once it is plain that its table will not fit, since a small file can unpack to a great many rows. The
 * estimate runs low, and the finished table is measured before it is published.
 */
export async function withinSpace(batches: Batches, columns: readonly Column[], freed: Freed): Promise<Batches> {
  const checkSpace = await inWorkspace((db) => measureSpace(db, freed));
  const textColumns = columns.flatMap(({ type }, at) => (type === "text" ? at : []));
  checkSpace(0);
  return (async function* () {
    let bytes = 0;
    for await (const rows of batches) {
      for (const row of rows) {
        bytes += ROW_BYTES;
        for (const at of textColumns) bytes += Math.min(row[at]?.length ?? 0, LONGEST_COUNTED);
      }
      checkSpace(bytes);
      yield rows;
    }
  })();
}
