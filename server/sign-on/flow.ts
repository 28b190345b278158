import { z } from "zod";
import { SSO_START_PATH } from "@/lib/sso";
import { currentActor } from "../platform/actor";
import { inInstallation } from "../platform/database";
import { newToken } from "../platform/secrets";
import { site } from "../platform/site";
import { type Account, checkPassword } from "../workspaces/account";
import { limitFailures } from "../workspaces/limit-failures";
import { startSignIn } from "../workspaces/sign-in";
import { admit } from "./admit";
import { hasUsablePassword, holdPerson, linkIdentity } from "./identities";
import { authorizationUrl, redeem } from "./oidc";
import { type Provider, readProvider } from "./provider";
import { type NoteKind, openNote, sealNote } from "./sealed-note";
import { SsoError } from "./sso-error";

const flowSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  issuer: z.string(),
  next: z.string(),
  /** The sign-in whose account is to be linked. */
  linking: z.string().optional(),
});

export type Flow = z.infer<typeof flowSchema>;

/** Kept in a cookie while the browser is at the provider. */
export const FLOW: NoteKind<Flow> = { purpose: "sso flow", schema: flowSchema, lifeMs: 15 * 60_000 };

/** A flow starts with a GET, which any site can cause. One that links needs this, which only our own page can get. */
const LINK_TICKET: NoteKind<string> = { purpose: "sso link", schema: z.string(), lifeMs: 5 * 60_000 };

async function requireProvider(): Promise<Provider> {
  const provider = await inInstallation(readProvider);
  if (!provider) throw new SsoError("not_configured");
  return provider;
}

/** The caller's account, if theirs is the sign-in that asked to link. */
function linkingAccount(signInId: string | undefined): Account {
  const actor = currentActor();
  if (actor.kind !== "account" || actor.signInId !== signInId) throw new SsoError("link_expired");
  return actor;
}

/** A link is a lasting way in, so an unattended browser is not enough to make one. */
export async function linkAddress(
  account: Account,
  { password, next }: { password: string; next: string },
  address: string,
): Promise<{ url: string }> {
  if (await inInstallation((db) => hasUsablePassword(db, account.personId)))
    await checkPassword(account, password, address);
  const query = new URLSearchParams({ link: sealNote(LINK_TICKET, account.signInId), next });
  return { url: `${site().url}${SSO_START_PATH}?${query.toString()}` };
}

export async function startFlow(next: string, ticket: string | null): Promise<{ flow: Flow; url: string }> {
  const linking = ticket === null ? undefined : linkingAccount(openNote(LINK_TICKET, ticket)).signInId;
  const provider = await requireProvider();
  const checks = { state: newToken(), nonce: newToken(), verifier: newToken() };
  const flow = { ...checks, issuer: provider.issuer, next, linking };
  return { flow, url: await authorizationUrl(provider, checks) };
}

/** Resolves to the page to go to, and the new sign-in unless the flow was to link. */
export async function finishFlow(
  flow: Flow | undefined,
  query: URLSearchParams,
  { address, userAgent }: { address: string; userAgent: string | undefined },
): Promise<{ path: string; signInId?: string }> {
  if (!flow || flow.state !== query.get("state")) throw new SsoError("state");
  const provider = await requireProvider();
  // One provider's code is never shown to another.
  if (provider.issuer !== flow.issuer) throw new SsoError("issuer");
  return limitFailures({ address }, async () => {
    const asserted = await redeem(provider, query.toString(), flow);
    if (flow.linking) {
      const { personId, signInId } = linkingAccount(flow.linking);
      await inInstallation(async (db) => {
        await holdPerson(db, personId);
        if ((await db.signIn.count({ where: { id: signInId } })) === 0) throw new SsoError("link_expired");
        await linkIdentity(db, personId, asserted, "owner");
      });
      return { path: flow.next };
    }
    const { personId, slug } = await admit(asserted, /^\/invite\/([\w-]+)/.exec(flow.next)?.[1]);
    const signInId = await inInstallation(async (db) => {
      await holdPerson(db, personId);
      const { issuer, subject } = asserted;
      if ((await db.identity.count({ where: { issuer, subject, personId } })) === 0) throw new SsoError("state");
      return startSignIn(db, personId, { method: "sso", address, userAgent });
    });
    return { path: slug ? `/w/${slug}` : flow.next, signInId };
  });
}
