import Bowser from "bowser";
import { CarrelError } from "@/lib/errors";
import { inInstallation } from "../platform/database";
import type { SignInMethod } from "../platform/generated/client";
import type { Account } from "./account";
import { recordForPerson } from "./each-workspace";
import { recheckSockets } from "./sign-in";

const SHOWN = 100;

export interface SignInView {
  id: string;
  browser: string;
  address: string | null;
  method: SignInMethod;
  createdAt: string;
  lastSeenAt: string;
  isThisOne: boolean;
}

/** Such as "Firefox on Windows". */
export function describeBrowser(userAgent: string | null): string {
  const { browser, os } = Bowser.parse(userAgent?.trim() ? userAgent : "-");
  const name = browser.name?.trim() ? browser.name.slice(0, 40) : "Unknown browser";
  return os.name ? `${name} on ${os.name}` : name;
}

/** This one, and then those that were seen last. `more` counts the rest. */
export function listSignIns({ personId, signInId }: Account): Promise<{ signIns: SignInView[]; more: number }> {
  return inInstallation(async (db) => {
    const where = { personId, id: { not: signInId }, expiresAt: { gt: new Date() } };
    const own = await db.signIn.findMany({ where: { id: signInId } });
    const others = await db.signIn.findMany({
      where,
      orderBy: { lastSeenAt: { sort: "desc", nulls: "last" } },
      take: SHOWN,
    });
    const signIns = [...own, ...others].map(({ id, userAgent, address, method, createdAt, lastSeenAt }) => ({
      id,
      browser: describeBrowser(userAgent),
      address: address?.replace(/^::ffff:(?=\d+\.)/, "") ?? null,
      method,
      createdAt: createdAt.toISOString(),
      lastSeenAt: (lastSeenAt ?? createdAt).toISOString(),
      isThisOne: id === signInId,
    }));
    return { signIns, more: Math.max(0, (await db.signIn.count({ where })) - others.length) };
  });
}

export async function endOwnSignIn({ personId }: Account, id: string): Promise<void> {
  await inInstallation(async (db) => {
    const { count } = await db.signIn.deleteMany({ where: { id, personId } });
    if (count === 0) throw new CarrelError("not_found", "You have no such sign-in. It may have ended already.");
    recordForPerson(db, { type: "account.sign_in_ended", personId });
  });
  await recheckSockets(personId);
}

export async function signOutEverywhere({ personId, signInId }: Account, keepThisOne: boolean): Promise<void> {
  await inInstallation(async (db) => {
    await db.signIn.deleteMany({ where: { personId, ...(keepThisOne && { id: { not: signInId } }) } });
    recordForPerson(db, { type: "account.signed_out_everywhere", personId, keptThisOne: keepThisOne });
  });
  await recheckSockets(personId);
}
