import { randomUUID } from "node:crypto";
import { runAs } from "../server/platform/actor";
import { addUser } from "../server/workspaces/add-user";
import { hashPassword } from "../server/workspaces/password";
import type { browserSignIns } from "./browser-sign-in";
import type { testHost } from "./test-host";

/** A new operator's client of the API, as a page under /operator has it. */
export async function signInOperator(host: ReturnType<typeof testHost>, signIn: ReturnType<typeof browserSignIns>) {
  const user = { email: `${randomUUID()}@example.com`, workspace: `o-${randomUUID().slice(0, 8)}`, admin: true };
  const quickHash = (password: string) => hashPassword(password, { N: 1024, r: 8, p: 1 });
  const added = await runAs({ kind: "system" }, () => addUser(user, quickHash));
  await host.sql(`UPDATE "Person" SET "isOperator" = true WHERE email = $1`, [user.email]);
  return (await signIn(added)).at("");
}
