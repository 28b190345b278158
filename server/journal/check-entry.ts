import { createPublicKey, type KeyObject, verify } from "node:crypto";
import { type JournalLine, journalLineSchema } from "@/lib/journal/entry";
import { hashEntry } from "./hash-entry";

export type Lines = AsyncIterable<string> | Iterable<string>;

/** Each entry's text. One that was indented over several lines, as `jq` prints it, is put together again. */
export async function* entryTexts(lines: Lines): AsyncGenerator<string, void> {
  let open: string[] = [];
  for await (const line of lines) {
    if (open.length > 0 || line.trim() === "{") open.push(line);
    else if (line.trim() !== "") yield line.trim();
    if (open.length > 0 && line.trimEnd() === "}") {
      yield open.join("\n").trim();
      open = [];
    }
  }
  if (open.length > 0) yield open.join("\n");
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** What is hashed is the parsed value, so the text must not say more than that: another parser could read the rest. */
function findAmbiguity(text: string, json: unknown): string | undefined {
  const plain = JSON.stringify(json);
  if (plain === text) return undefined;
  const tokens = text.match(STRING_OR_NUMBER) ?? [];
  if (tokens.some((token) => !token.startsWith('"') && String(Number(token)) !== token))
    return "a number in it is not written as it was signed";
  return tokens.length === plain.match(STRING_OR_NUMBER)?.length ? undefined : "it names a key twice";
}

let lastKey: { hex: string; parsed: KeyObject } | undefined;

function isSigned({ key, hash, signature }: JournalLine): boolean {
  if (lastKey?.hex !== key) {
    const x = Buffer.from(key, "hex").toString("base64url");
    lastKey = { hex: key, parsed: createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } }) };
  }
  // Decoding hex stops quietly at the first other character.
  if (!/^[0-9a-f]{128}$/.test(signature)) return false;
  return verify(null, Buffer.from(hash, "hex"), lastKey.parsed, Buffer.from(signature, "hex"));
}

/** The entry, if the key that it names signed exactly this. Otherwise, what is wrong with it. */
export function checkEntry(text: string): JournalLine | string {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return "it is not JSON";
  }
  const { data: entry } = journalLineSchema.safeParse(json);
  if (!entry) return "it is not a journal entry";
  // Not from `entry`, which lacks the keys that the schema drops.
  const { hash, signature, ...content } = json as JournalLine;
  try {
    const ambiguity = findAmbiguity(text, json);
    if (ambiguity) return ambiguity;
    if (hashEntry(content).hash !== hash) return "its content does not match its hash";
  } catch {
    return "it has no canonical form";
  }
  return isSigned(entry) ? entry : "its signature is wrong";
}
