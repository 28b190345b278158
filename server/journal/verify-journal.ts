import { createHash, createPublicKey, verify } from "node:crypto";
import canonicalize from "canonicalize";
import { FIRST_PREVIOUS_HASH, journalLineSchema } from "@/lib/journal-entry";

export interface Verdict {
  ok: boolean;
  /** How many entries verified. */
  entries: number;
  /** The place, from 1, of the first entry that did not. */
  firstBad?: number;
  reason?: string;
  key?: string;
}

interface Chain {
  entries: number;
  hash: string;
  key: string | undefined;
}

function extend(chain: Chain, line: string): Chain | string {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    return "it is not JSON";
  }
  const parsed = journalLineSchema.safeParse(json);
  if (!parsed.success) return "it is not a journal entry";
  const { hash, signature, ...body } = parsed.data;
  if (body.seq !== chain.entries + 1 || body.previous !== chain.hash) return "it does not follow the entry before it";
  if (body.key !== (chain.key ?? body.key)) return "another key signed it";
  const digest = createHash("sha256")
    .update(canonicalize(body) ?? "")
    .digest();
  if (digest.toString("hex") !== hash) return "its content does not match its hash";
  const x = Buffer.from(body.key, "hex").toString("base64url");
  const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
  if (!verify(null, digest, key, Buffer.from(signature, "hex"))) return "its signature is wrong";
  return { entries: body.seq, hash, key: body.key };
}

/** Needs no server. Without `publicKey` it trusts the first entry's key, and so shows only that the file is consistent. */
export async function verifyJournal(
  lines: AsyncIterable<string> | Iterable<string>,
  publicKey?: string,
): Promise<Verdict> {
  let chain: Chain = { entries: 0, hash: FIRST_PREVIOUS_HASH, key: publicKey?.toLowerCase() };
  for await (const line of lines) {
    if (line.trim() === "") continue;
    const next = extend(chain, line.trim());
    if (typeof next === "string")
      return { ok: false, entries: chain.entries, firstBad: chain.entries + 1, reason: next };
    chain = next;
  }
  if (chain.entries === 0) return { ok: false, entries: 0, firstBad: 1, reason: "the file holds no entry" };
  return { ok: true, entries: chain.entries, key: chain.key };
}
