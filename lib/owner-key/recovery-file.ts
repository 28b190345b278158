import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { CarrelError } from "../errors";
import { SEED_BYTES, seedFingerprint } from "./seed";

const PREFIX = "carrel-owner-key-1:";
const KEY_LINE = new RegExp(`^[ \\t]*${PREFIX}(.*)$`, "im");
const CHECKSUM_DIGITS = 8;
const KEY_DIGITS = new RegExp(`^[0-9a-f]{${SEED_BYTES * 2 + CHECKSUM_DIGITS}}$`);

export function recoveryFileText(seed: Uint8Array, email: string): string {
  const digits = bytesToHex(seed) + checksum(seed);
  return [
    "Carrel recovery file",
    "",
    `Account: ${email.replace(/\s+/g, " ")}`,
    `Fingerprint: ${seedFingerprint(seed)}`,
    "",
    "This is your owner key, without a passphrase. It signs the grants to every",
    "dataset that you own. If you forget your passphrase, only this file can",
    "restore the key: no admin can.",
    "",
    "Keep it safe and private, for example in a password manager.",
    "",
    `${PREFIX} ${digits.replace(/.{8}(?!$)/g, "$& ")}`,
    "",
  ].join("\n");
}

/** Needs only the key's line, in either case and with any spacing, so that it can be typed in from paper. */
export function parseRecoveryFile(text: string): Uint8Array {
  const [, line] = KEY_LINE.exec(text.replace(/^\uFEFF/, "")) ?? [];
  if (line === undefined) {
    throw new CarrelError("invalid_input", `This is not a Carrel recovery file: no line starts with "${PREFIX}".`);
  }
  const digits = line.replace(/\s/g, "").toLowerCase();
  const seed = KEY_DIGITS.test(digits) ? hexToBytes(digits.slice(0, -CHECKSUM_DIGITS)) : undefined;
  if (!seed || !digits.endsWith(checksum(seed))) {
    throw new CarrelError("invalid_input", "The key in this recovery file is incomplete or mistyped.");
  }
  return seed;
}

function checksum(seed: Uint8Array): string {
  return seedFingerprint(seed).slice(0, CHECKSUM_DIGITS);
}
