import { createCipheriv, createDecipheriv, createHash, hkdfSync, randomBytes } from "node:crypto";
import { CarrelError } from "@/lib/errors";
import { inInstallation } from "./database";

let installationSecret: string | undefined;

function derive(secret: string, purpose: string): Buffer {
  return Buffer.from(hkdfSync("sha256", secret, "carrel", purpose, 32));
}

/** What a database keeps of its secret, to tell it from any other. */
export function secretCheckOf(secret: string): string {
  return derive(secret, "check").toString("hex");
}

/** A separate key for each purpose, from the installation's one secret. */
export function derivedKey(purpose: "at-rest" | "sign-in"): Buffer {
  if (!installationSecret) throw new Error("The installation's secret is not loaded.");
  return derive(installationSecret, purpose);
}

/** Refuses a secret other than the one that this database was first used with. */
export async function adoptSecret(secret: string): Promise<void> {
  installationSecret = secret;
  const secretCheck = secretCheckOf(secret);
  const stored = await inInstallation(async (db) => {
    await db.installation.createMany({ data: { secretCheck }, skipDuplicates: true });
    return db.installation.findFirstOrThrow();
  });
  if (stored.secretCheck !== secretCheck) {
    throw new CarrelError(
      "invalid_input",
      "This database was set up with another secret: set CARREL_SECRET to the text of secret.key in its first data folder.",
    );
  }
}

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** `place` names where the value is stored, so that a ciphertext moved to another row does not open. */
export function encryptAtRest(plain: string, place: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv("aes-256-gcm", derivedKey("at-rest"), nonce).setAAD(Buffer.from(place));
  const body = Buffer.concat([cipher.update(plain, "utf8"), cipher.final()]);
  return `v1.${Buffer.concat([nonce, body, cipher.getAuthTag()]).toString("base64url")}`;
}

export function decryptAtRest(stored: string, place: string): string {
  const bytes = Buffer.from(stored.slice("v1.".length), "base64url");
  const decipher = createDecipheriv("aes-256-gcm", derivedKey("at-rest"), bytes.subarray(0, NONCE_BYTES));
  decipher.setAAD(Buffer.from(place)).setAuthTag(bytes.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString("utf8");
}

export function newToken(): string {
  return randomBytes(32).toString("base64url");
}

/** Tokens are random and long, so a fast hash is enough to keep them out of the database. */
export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}
