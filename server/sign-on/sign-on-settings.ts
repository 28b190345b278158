import { CarrelError } from "@/lib/errors";
import { SAMPLE_DOMAIN } from "@/lib/sample-people";
import { providerSchema, type ProviderSettings, type SignOnRules } from "@/lib/sign-on";
import { record } from "../journal/record";
import { type Db, inInstallation } from "../platform/database";
import { readSetting, writeSetting } from "../platform/settings";
import { site } from "../platform/site";
import { asOperatorIn, INSTALLATION, type Operator } from "../workspaces/operator";
import { passwordsAllowed, SIGN_ON_RULES } from "../workspaces/sign-on-rules";
import { checkProviderUrl } from "./discovery";
import { redirectUri } from "./oidc";
import { lockSignOn, PROVIDER, readProvider } from "./provider";
import { passwordSignUp } from "./sign-up";

export interface SignOnView {
  provider: (ProviderSettings & { hasSecret: boolean }) | null;
  redirectUri: string;
  rules: SignOnRules;
  canSendMail: boolean;
  /** People whom the provider cannot let in: they are not linked, and their address is not verified. */
  stranded: number;
}

export interface SignOnOptions {
  passwords: boolean;
  /** The flow starts at `origin`, since its cookie must be where the provider sends people back to. */
  sso: { label: string; origin: string } | null;
  signUp: { open: boolean; password: ReturnType<typeof passwordSignUp> };
}

/** What the pages before sign-in need, and anyone may know. */
export function readSignOnOptions(): Promise<SignOnOptions> {
  return inInstallation(async (db) => {
    const rules = await readSetting(db, SIGN_ON_RULES);
    const provider = await readProvider(db);
    const password = passwordSignUp(rules);
    return {
      passwords: rules.passwords,
      sso: provider && { label: provider.label, origin: site().url },
      signUp: { open: password !== null || (provider !== null && rules.signUp !== "invite"), password },
    };
  });
}

export function readSignOn(): Promise<SignOnView> {
  return inInstallation(async (db) => {
    const provider = await readProvider(db);
    const real = { NOT: { email: { endsWith: `@${SAMPLE_DOMAIN}` } } };
    const unlinked = { identities: { none: { issuer: provider?.issuer } } };
    return {
      // The schema has no place for the secret, and so drops it.
      provider: provider && { ...providerSchema.parse(provider), hasSecret: provider.clientSecret !== "" },
      redirectUri: redirectUri(),
      rules: await readSetting(db, SIGN_ON_RULES),
      canSendMail: site().mail !== undefined,
      stranded: await db.person.count({ where: { emailVerifiedAt: null, ...real, ...unlinked } }),
    };
  });
}

function change(operator: Operator, work: (db: Db) => Promise<void>): Promise<void> {
  return asOperatorIn(operator, INSTALLATION, async (db) => {
    await lockSignOn(db);
    await work(db);
  });
}

async function requireAnotherWayIn(db: Db): Promise<void> {
  if (!(await passwordsAllowed(db)))
    throw new CarrelError("conflict", "This provider is the only way in. Switch passwords on before you replace it.");
}

/** Without `clientSecret` the stored one is kept, and an empty one means none. */
export function saveProvider(operator: Operator, settings: ProviderSettings, clientSecret?: string): Promise<void> {
  checkProviderUrl(settings.issuer);
  return change(operator, async (db) => {
    const before = await readProvider(db);
    // Some providers give each client other subjects.
    if (before?.issuer !== settings.issuer || before.clientId !== settings.clientId) await requireAnotherWayIn(db);
    if (before?.clientSecret && clientSecret === undefined && before.issuer !== settings.issuer)
      throw new CarrelError("invalid_input", "The stored secret is never sent to another issuer. Enter this one's.");
    await writeSetting(db, PROVIDER, { ...settings, clientSecret: clientSecret ?? before?.clientSecret ?? "" });
    record(db, { type: "sign_on.provider_set", ...settings, secretChanged: clientSecret !== undefined });
  });
}

/** Identities stay, and work again if the same issuer comes back. */
export function removeProvider(operator: Operator): Promise<void> {
  return change(operator, async (db) => {
    const before = await readProvider(db);
    if (!before) return;
    await requireAnotherWayIn(db);
    await writeSetting(db, PROVIDER, null);
    record(db, { type: "sign_on.provider_removed", issuer: before.issuer });
  });
}

export function saveRules(operator: Operator, rules: Omit<SignOnRules, "passwords">): Promise<void> {
  if (rules.signUp === "domains" && rules.domains.length === 0)
    throw new CarrelError("invalid_input", "List at least one domain.");
  return change(operator, async (db) => {
    await writeSetting(db, SIGN_ON_RULES, { ...rules, passwords: await passwordsAllowed(db) });
    record(db, { type: "sign_on.rules_set", ...rules });
  });
}

export function allowPasswords(operator: Operator, passwords: boolean): Promise<void> {
  return change(operator, async (db) => {
    const rules = await readSetting(db, SIGN_ON_RULES);
    if (rules.passwords === passwords) return;
    const issuer = (await readProvider(db))?.issuer;
    if (!passwords && !(issuer && (await db.identity.count({ where: { issuer, person: { isOperator: true } } }))))
      throw new CarrelError("conflict", "Link your own account to the provider first, or you would be locked out.");
    await writeSetting(db, SIGN_ON_RULES, { ...rules, passwords });
    record(db, { type: "sign_on.passwords_set", passwords });
  });
}
