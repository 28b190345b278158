import type { Query, QueryResult } from "@/lib/data/query";
import { CarrelError } from "@/lib/errors";
import { covers, join, type Label } from "@/lib/labels/label";
import type { Display } from "@/lib/live-blocks/display";
import type { Outlook } from "@/lib/live-blocks/live-view";
import { clearanceFor } from "../access/clearance";
import { guardedRead } from "../datasets/query/guarded-query";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { bindQuery, type BoundQuery, openBound } from "./bound-query";
import { outlookOf } from "./find-gaps";
import { requireLiveBlock, requireOpenPin } from "./live-store";
import { firstExpiry } from "./view-live-block";
import { timeLeft } from "./watch-live-block";

/** The result derives from the query too, so its reader must still cover both when it is there (P6). */
async function runBound(bound: BoundQuery, byModel: boolean, label: Label): Promise<QueryResult> {
  const { result } = await guardedRead((db) => openBound(db, bound), { sendsValues: !byModel, byModel });
  const reader = await inWorkspace((db) => clearanceFor(db, currentMember().personId, [join(result.label, label)]));
  const opened = covers(reader, label) && result.openFor(reader);
  if (!opened) throw new CarrelError("access_denied", "Your access changed while the query ran.");
  // Rows past a limit that the query itself set are no news to a reader.
  return { ...opened, hasMore: opened.hasMore && opened.rows.length !== bound.query.limit };
}

/** Runs the block's query under the current member's own grants. Nothing keeps a result, so none can reach another reader. */
export async function runLiveBlock(id: string): Promise<QueryResult> {
  const { pin, label } = await inWorkspace(async (db) => {
    const block = await requireLiveBlock(db, id, "viewer");
    return { pin: await requireOpenPin(db, block), label: block.pin.label };
  });
  return runBound(pin, pin.byModel, label);
}

export interface Draft {
  query: Query;
  display: Display;
  /** The block that is being edited, whose label the draft has too. */
  liveBlockId?: string;
}

/** What the current member would see of a block that is not saved yet. */
export async function previewLiveBlock({
  query,
  display,
  liveBlockId,
}: Draft): Promise<Outlook & { result: QueryResult | null; goodForMs: number | null }> {
  const { bound, byModel, label, reading } = await inWorkspace(async (db) => {
    const edited = liveBlockId === undefined ? undefined : await requireLiveBlock(db, liveBlockId, "editor");
    const byModel = edited !== undefined && (await requireOpenPin(db, edited)).byModel;
    const { bound } = await bindQuery(db, query);
    return { bound, byModel, label: edited?.pin.label ?? [], reading: await openBound(db, bound) };
  });
  const outlook = outlookOf(reading, display);
  const result = outlook.runs ? await runBound(bound, byModel, label) : null;
  return { ...outlook, result, goodForMs: timeLeft(firstExpiry(reading)) };
}
