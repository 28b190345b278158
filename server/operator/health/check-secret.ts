import path from "node:path";
import type pg from "pg";
import type { Config } from "../../platform/config";
import { readSecretFile } from "../../platform/data-folder";
import { secretCheckOf } from "../../platform/secrets";
import { type Check, check, ok, problem } from "./check";

const REMEDY = "Restore secret.key from the backup of this database, or set CARREL_SECRET to its text.";

/** Reads the file anew, since a running server would not notice its loss until the next start. */
export async function checkSecret(
  client: pg.Client,
  { secret, home }: Pick<Config, "secret" | "home">,
): Promise<Check> {
  const file = path.join(home, "secret.key");
  const facts = { From: secret ? "CARREL_SECRET" : file };
  const [stored] = (await client.query<{ secretCheck: string }>(`SELECT "secretCheck" FROM "Installation"`)).rows;
  if (!stored) return check("secret", ok("The database takes its secret at the first start."), facts);
  const given = secret ?? (await readSecretFile(file).catch(() => undefined));
  if (!given) return check("secret", problem("The secret's file is missing, damaged or unreadable.", REMEDY), facts);
  if (secretCheckOf(given) !== stored.secretCheck)
    return check("secret", problem("This database was set up with another secret.", REMEDY), facts);
  return check("secret", ok("The secret is the one that this database was set up with."), facts);
}
