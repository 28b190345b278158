import { randomUUID } from "node:crypto";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";
import { runAs } from "../platform/actor";
import { workspaceOfSlug } from "../platform/before-workspace";
import { createPerson, requireRealEmail } from "./account";
import { emailSchema, nameFrom } from "./account-fields";
import { issueApiKey } from "./api-keys";
import { insertWorkspace, slugSchema } from "./create-workspace";
import { asHostIn } from "./each-workspace";
import { addMember, makeAdmin } from "./members";
import { hashPassword, randomPassword } from "./password";

const newUserSchema = z.object({ email: emailSchema, workspace: slugSchema, admin: z.boolean().default(false) });

export interface AddedUser {
  email: string;
  /** Null when the account existed, and keeps its password. */
  password: string | null;
  apiKey: string;
}

async function ensureWorkspace(slug: string): Promise<string> {
  for (;;) {
    const found = await runAs({ kind: "system" }, () => workspaceOfSlug(slug));
    if (found) return found;
    await asHostIn(randomUUID(), (db) => insertWorkspace(db, slug, nameFrom(slug)));
  }
}

/** For the operator's command. It needs the database and the secret, but no running host and no actor. */
export async function addUser(
  input: z.input<typeof newUserSchema>,
  hashOf: (password: string) => Promise<string> = hashPassword,
): Promise<AddedUser> {
  const parsed = newUserSchema.safeParse(input);
  if (!parsed.success) throw new CarrelError("invalid_input", describeIssue(parsed.error));
  const { email, workspace, admin } = parsed.data;
  requireRealEmail(email);
  const password = randomPassword();
  const hash = await hashOf(password);
  return asHostIn(await ensureWorkspace(workspace), async (db) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`account ${email}`}, 0))`;
    const existing = await db.person.findUnique({ where: { email } });
    // An account that exists stays unverified: anyone with an invite could have registered it.
    const personId = existing?.id ?? (await createPerson(db, { name: nameFrom(email), email, hash, verified: true }));
    await addMember(db, personId, admin ? "admin" : "member");
    if (admin) await makeAdmin(db, personId);
    const { key } = await issueApiKey(db, personId, "Made by carrel user add");
    return { email, password: existing ? null : password, apiKey: key };
  });
}
