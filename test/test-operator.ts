import { randomUUID } from "node:crypto";
import { runAs } from "../server/platform/actor";
import { addUser } from "../server/workspaces/add-user";
import { hashPassword } from "../server/workspaces/password";
import { browserSignIns } from "./browser-sign-in";

/** Gives a function that adds a person to a workspace as the operator's command does, and signs them in. */
export function browserPeople(host) {
  const signIn = browserSignIns(host);
  return async (workspace: string, { operator = false } = {}) => {
    const email = `${randomUUID()}@example.com`;
    const quickHash = (password: string) => hashPassword(password, { N: 1024, r: 8, p: 1 });
    const added = await runAs({ kind: "system" }, () => addUser({ email, workspace }, quickHash));
    if (operator) await host.sql(`UPDATE "Person" SET "isOperator" = true WHERE email = $1`, [email]);
    return { email, ...(await signIn(added)) };
  };
}
