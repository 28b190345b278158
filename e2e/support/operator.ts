import { setFlagsFromString } from "node:v8";
import pg from "pg";
import { WASM_BUDGET_FLAG } from "../../cli/wasm-budget";
import { readConfig } from "../../server/platform/config";
import { storedSecret } from "../../server/platform/data-folder";
import { embeddedUrl } from "../../server/platform/embedded-postgres";
import { hashPassword } from "../../server/workspaces/password";
import type { Env } from "./carrel-process";
import { postgresOf } from "./data-folder";

setFlagsFromString(WASM_BUDGET_FLAG);

/** A hash records its cost, so signing in is quick too. `addUserByCommand` and the forms pay the real one. */
const quickHash = (password: string) => hashPassword(password, { N: 1024, r: 8, p: 1 });

let previous: Promise<unknown> = Promise.resolve();

/** What `carrel user add` does, without starting a process for each person. */
export async function addUserHere(settings: Env, user: { email: string; workspace: string; admin: boolean }) {
  const { withInstallation } = await import("../../server/platform/installation");
  const { addUser } = await import("../../server/workspaces/add-user");
  // In turn, since a process has one database open at a time.
  const added = previous.then(() =>
    withInstallation(readConfig(settings), AbortSignal.timeout(120_000), () => addUser(user, quickHash)),
  );
  previous = added.catch(() => undefined);
  return added;
}

/**
 * Frees every email address and slug of a running server for the next test. False if its set-up link has been used,
 * which cannot be undone.
 */
export async function freeNames(home: string) {
  const client = new pg.Client(embeddedUrl(postgresOf(home).port, await storedSecret(home, "postgres.key")));
  await client.connect();
  try {
    // Row by row, so that this never holds one lock while it waits for another.
    for (const { id } of (await client.query(`SELECT id FROM "Person" WHERE email NOT LIKE id || '%'`)).rows) {
      await client.query(`UPDATE "Person" SET email = id || '@earlier.example' WHERE id = $1`, [id]);
    }
    for (const { id } of (await client.query(`SELECT id FROM "Workspace" WHERE slug <> id::text`)).rows) {
      await client.query(`UPDATE "Workspace" SET slug = id WHERE id = $1`, [id]);
    }
    await client.query(`DELETE FROM "RateLimit"`);
    return (await client.query(`SELECT FROM "Person" WHERE "isOperator"`)).rowCount === 0;
  } finally {
    await client.end();
  }
}
