import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { toast } from "sonner";
import { CarrelError } from "@/lib/errors";
import { markedEncoding } from "@/lib/marked-encoding";
import { parseRecoveryFile, recoveryFileText } from "@/lib/owner-key/recovery-file";
import { seedFingerprint } from "@/lib/owner-key/seed";
import { forgetSeeds, rememberedSeed, rememberSeed } from "../accounts/remembered-seed";
import { saveFile } from "../ui/save-file";

const MAX_RECOVERY_BYTES = 100_000;

/** In hex, by person. It lasts until this tab loads a fresh page. */
const unlocked = new Map<string, string>();

/** The person's seed, if this tab or this browser has the one that the server's fingerprint names. */
export function heldSeed(personId: string, fingerprint: string): Uint8Array | undefined {
  return [unlocked.get(personId), rememberedSeed(personId)]
    .flatMap((hex) => (hex && /^[0-9a-f]{64}$/.test(hex) ? [hexToBytes(hex)] : []))
    .find((seed) => seedFingerprint(seed) === fingerprint);
}

export function holdSeed(personId: string, seed: Uint8Array, { remember }: { remember: boolean }): void {
  // A remembered seed has no second copy here, so that forgetting it in one tab forgets it in all of them.
  if (remember && rememberSeed(personId, bytesToHex(seed))) return;
  if (remember) toast("This browser cannot remember your owner key. It stays unlocked in this tab.");
  unlocked.set(personId, bytesToHex(seed));
}

export function dropSeed(personId: string): void {
  unlocked.delete(personId);
  forgetSeeds(personId);
}

export function downloadRecoveryFile(seed: Uint8Array, email: string): void {
  saveFile("carrel-recovery.txt", new Blob([recoveryFileText(seed, email)], { type: "text/plain" }));
}

export async function readRecoveryFile(file: File, fingerprint: string): Promise<Uint8Array> {
  const bytes = new Uint8Array(await file.slice(0, MAX_RECOVERY_BYTES).arrayBuffer());
  const seed = parseRecoveryFile(new TextDecoder(markedEncoding(bytes)).decode(bytes));
  if (seedFingerprint(seed) === fingerprint) return seed;
  throw new CarrelError("invalid_input", "That recovery file holds another owner key, not this account's.");
}
