import { CarrelError } from "@/lib/errors";
import { DEFAULT_SIGN_ON_RULES, type SignOnRules, signOnRulesSchema } from "@/lib/sign-on";
import type { Db } from "../platform/database";
import { readSetting, type Setting } from "../platform/settings";

export const SIGN_ON_RULES: Setting<SignOnRules> = {
  key: "sign-on.rules",
  schema: signOnRulesSchema,
  initial: DEFAULT_SIGN_ON_RULES,
};

export async function passwordsAllowed(db: Db): Promise<boolean> {
  return (await readSetting(db, SIGN_ON_RULES)).passwords;
}

export async function requirePasswordsAllowed(db: Db): Promise<void> {
  if (!(await passwordsAllowed(db)))
    throw new CarrelError("forbidden", "Passwords are switched off on this server. Use single sign-on.");
}
