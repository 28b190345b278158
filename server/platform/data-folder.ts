import { randomBytes, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { CarrelError } from "@/lib/errors";
import { errorCode } from "./error-code";

/** Makes the folder if it is new. One that exists keeps its permissions. */
export async function prepareDataFolder(home: string): Promise<void> {
  try {
    // Under root, the database's unprivileged user passes through, without listing.
    await fs.mkdir(home, { recursive: true, mode: process.getuid?.() === 0 ? 0o711 : 0o700 });
    await fs.access(home, fs.constants.R_OK | fs.constants.W_OK | fs.constants.X_OK);
  } catch (cause) {
    const problem = ["EEXIST", "ENOTDIR"].includes(errorCode(cause)) ? "a file is in its way" : errorCode(cause);
    throw new CarrelError(
      "invalid_input",
      `The data folder ${home} cannot be written to (${problem}): set CARREL_HOME to one that can.`,
      { cause },
    );
  }
}

/** The random text in that file of the data folder, made at first use. Only the folder's owner can read it. */
export async function storedSecret(home: string, name: "secret.key" | "postgres.key"): Promise<string> {
  const file = path.join(home, name);
  if (!existsSync(file)) {
    // A link appears whole or not at all, and never replaces what another process has just made.
    const draft = `${file}.${randomUUID()}`;
    await fs.writeFile(draft, `${randomBytes(32).toString("hex")}\n`, { mode: 0o600, flush: true });
    await fs.link(draft, file).catch((error: unknown) => {
      if (errorCode(error) !== "EEXIST") throw error;
    });
    await fs.rm(draft);
  }
  return readSecretFile(file);
}

export async function readSecretFile(file: string): Promise<string> {
  const secret = (await fs.readFile(file, "utf8")).trim();
  if (secret.length < 32) throw new CarrelError("invalid_input", `${file} is damaged: restore it from a backup.`);
  return secret;
}
