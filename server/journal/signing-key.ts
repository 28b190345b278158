import { createPrivateKey, generateKeyPairSync, type KeyObject } from "node:crypto";
import type { Db } from "../platform/database";
import { decryptAtRest, encryptAtRest } from "../platform/secrets";

export interface SigningKey {
  /** Raw, in hex. */
  publicKey: string;
  privateKey: KeyObject;
}

/** The workspace's key, made with its first entry. The caller holds the journal's lock. */
export async function signingKey(db: Db): Promise<SigningKey> {
  const stored = await db.journalKey.findFirst({ orderBy: { createdAt: "desc" } });
  if (stored) {
    const pem = decryptAtRest(stored.privateKey, `journal-key ${stored.publicKey}`);
    return { publicKey: stored.publicKey, privateKey: createPrivateKey(pem) };
  }
  const { privateKey } = generateKeyPairSync("ed25519");
  const publicKey = Buffer.from(privateKey.export({ format: "jwk" }).x ?? "", "base64url").toString("hex");
  const pem = privateKey.export({ format: "pem", type: "pkcs8" }).toString();
  await db.journalKey.create({ data: { publicKey, privateKey: encryptAtRest(pem, `journal-key ${publicKey}`) } });
  return { publicKey, privateKey };
}
