import { CarrelError } from "@/lib/errors";
import { currentAdmin, currentWorkspaceId } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { checkOutboundUrl } from "../../platform/outbound-address";
import { decryptAtRest, encryptAtRest, newToken } from "../../platform/secrets";
import { site } from "../../platform/site";
import { lockJournal } from "../append";
import { lastSeq } from "../export-journal";
import { record } from "../record";
import { scheduleDelivery } from "./schedule-delivery";

export interface WebhookSettings {
  url: string;
  /** Without it, one is made. */
  secret?: string;
  /** `continue` starts where the webhook that this one replaces stopped, or else at the first entry. */
  from: "continue" | "start" | "now";
}

export interface WebhookView {
  /** Without the path and query, which often hold a token. */
  origin: string;
  deliveredSeq: number;
  deliveredAt: string | null;
  /** How many entries the receiver has yet to accept. */
  behind: number;
  /** Tries that have failed in a row. */
  failures: number;
  lastError: string | null;
  retryAt: string | null;
}

const placeOf = (part: "url" | "secret"): string => `journal-webhook ${part} ${currentWorkspaceId()}`;

export function openWebhook(stored: { url: string; secret: string }): { url: URL; secret: string } {
  return {
    url: new URL(decryptAtRest(stored.url, placeOf("url"))),
    secret: decryptAtRest(stored.secret, placeOf("secret")),
  };
}

function noWebhook(): CarrelError {
  return new CarrelError("not_found", "The journal has no webhook.");
}

export function readWebhook(): Promise<WebhookView | null> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const stored = await db.journalWebhook.findFirst();
    if (!stored) return null;
    const { deliveredSeq, failures, lastError } = stored;
    return {
      origin: openWebhook(stored).url.origin,
      deliveredSeq,
      deliveredAt: stored.deliveredAt?.toISOString() ?? null,
      behind: (await lastSeq(db)) - deliveredSeq,
      failures,
      lastError,
      retryAt: stored.retryAt?.toISOString() ?? null,
    };
  });
}

/** Gives the secret only when it made one, and never again. */
export async function setWebhook({
  url,
  secret: given,
  from,
}: WebhookSettings): Promise<{ origin: string; secret?: string }> {
  currentAdmin();
  checkOutboundUrl(url, site().allowHosts);
  const { origin } = new URL(url);
  const secret = given ?? newToken();
  await inWorkspace(async (db) => {
    const { seq } = await lockJournal(db);
    const old = await db.journalWebhook.findFirst();
    const deliveredSeq = { continue: old?.deliveredSeq ?? 0, start: 0, now: seq }[from];
    await db.journalWebhook.deleteMany();
    await db.journalWebhook.create({
      data: { url: encryptAtRest(url, placeOf("url")), secret: encryptAtRest(secret, placeOf("secret")), deliveredSeq },
    });
    // The new row has no turn, so appending this entry starts the delivery.
    record(db, { type: "journal.webhook_set", origin, firstSeq: deliveredSeq + 1 });
  });
  return given === undefined ? { origin, secret } : { origin };
}

export function removeWebhook(): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    await lockJournal(db);
    const stored = await db.journalWebhook.findFirst();
    if (!stored) throw noWebhook();
    await db.journalWebhook.deleteMany();
    const { origin } = openWebhook(stored).url;
    record(db, { type: "journal.webhook_removed", origin, deliveredSeq: stored.deliveredSeq });
  });
}

/** Cuts short the wait before the next try. */
export function retryWebhook(): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    await lockJournal(db);
    if (!(await db.journalWebhook.findFirst())) throw noWebhook();
    record(db, { type: "journal.webhook_retried" });
    await scheduleDelivery(db);
  });
}
