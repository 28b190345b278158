import { z } from "zod";
import { providerSchema } from "@/lib/sign-on";
import type { Db } from "../platform/database";
import { readSetting, type Setting } from "../platform/settings";

/** The secret is empty for a public client. */
const storedSchema = providerSchema.extend({ clientSecret: z.string() });

export type Provider = z.infer<typeof storedSchema>;

export const PROVIDER: Setting<Provider | null> = {
  key: "sign-on.provider",
  schema: storedSchema.nullable(),
  initial: null,
};

export function readProvider(db: Db): Promise<Provider | null> {
  return readSetting(db, PROVIDER);
}

/** Taken by whatever removes a way in, so that two changes at once cannot each count on what the other removes. */
export async function lockSignOn(db: Db): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('sign-on', 0))`;
}
