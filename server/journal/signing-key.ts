import { createPrivateKey, generateKeyPairSync, type KeyObject } from "node:crypto";
import { currentWorkspaceId } from "../platform/actor";
import type { Db } from "../platform/database";
import { decryptAtRest, encryptAtRest } from "../platform/secrets";

export interface SigningKey {
  /** Raw, in hex. */
  publicKey: string;
  privateKey: KeyObject;
}

/** By workspace. Only a saving: which key signs is read from the database each time, since any process may rotate it. */
const opened = new Map<string, SigningKey>();

export function openKey(publicKey: string, stored: string): SigningKey {
  const workspaceId = currentWorkspaceId();
  const known = opened.get(workspaceId);
  if (known?.publicKey === publicKey) return known;
  const key = { publicKey, privateKey: createPrivateKey(decryptAtRest(stored, `journal-key ${publicKey}`)) };
  opened.set(workspaceId, key);
  return key;
}

/** The key for the entries from `firstSeq` on. The caller holds the journal's lock. */
export async function createKey(db: Db, firstSeq: number): Promise<SigningKey> {
  const { privateKey } = generateKeyPairSync("ed25519");
  const publicKey = Buffer.from(privateKey.export({ format: "jwk" }).x ?? "", "base64url").toString("hex");
  const pem = privateKey.export({ format: "pem", type: "pkcs8" }).toString();
  await db.journalKey.create({
    data: { publicKey, firstSeq, privateKey: encryptAtRest(pem, `journal-key ${publicKey}`) },
  });
  opened.delete(currentWorkspaceId());
  return { publicKey, privateKey };
}
