import { CarrelError } from "@/lib/errors";
import type { Db } from "../platform/database";
import type { SecondFactor } from "../platform/generated/client";
import { decryptAtRest, hashToken } from "../platform/secrets";
import { recordForPerson } from "./each-workspace";
import { forgetAttempts, type Limit, limitAttempt } from "./limit-failures";
import { randomPassword } from "./password";
import { stepOfCode } from "./totp";

const RECOVERY_CODES = 10;

/** A guess is right 3 times in a million, so the short limit alone would let a patient guesser in within two years. */
export const CODE_LIMITS: Limit[] = [
  { kind: "code", points: 5, seconds: 15 * 60, tooMany: "wrong codes" },
  { kind: "code-daily", points: 20, seconds: 24 * 60 * 60, tooMany: "wrong codes" },
];

export function limitCodeFailures<T>(personId: string, attempt: () => Promise<T>): Promise<T> {
  return limitAttempt(
    CODE_LIMITS.map((limit) => [limit, personId]),
    attempt,
  );
}

export async function forgetCodeFailures(db: Db, personId: string): Promise<void> {
  for (const limit of CODE_LIMITS) await forgetAttempts(db, limit, personId);
}

export function placeOfSecret(personId: string): string {
  return `second factor ${personId}`;
}

/** A code has 80 random bits, which is too many to search however fast the hash. */
function hashRecoveryCode(personId: string, code: string): string {
  return hashToken(`${personId} ${code.toLowerCase().replace(/[\s-]/g, "")}`);
}

/** Voids the earlier ones. The codes are in the result, and nowhere else. */
export async function issueRecoveryCodes(db: Db, personId: string): Promise<string[]> {
  const codes = Array.from({ length: RECOVERY_CODES }, randomPassword);
  const recoveryHashes = codes.map((code) => hashRecoveryCode(personId, code));
  await db.secondFactor.update({ where: { personId }, data: { recoveryHashes } });
  return codes;
}

/** Locks the row, so that of two transactions with the same code the second finds it spent. */
export async function holdSecondFactor(db: Db, personId: string): Promise<SecondFactor | null> {
  await db.$executeRaw`SELECT FROM "SecondFactor" WHERE "personId" = ${personId} FOR UPDATE`;
  return db.secondFactor.findUnique({ where: { personId } });
}

/** Takes a code from the app or a recovery code, once. The caller holds the factor, within `limitCodeFailures`. */
export async function spendCode(db: Db, factor: SecondFactor, code: string): Promise<void> {
  const { personId, secret, lastStep } = factor;
  const step = stepOfCode(decryptAtRest(secret, placeOfSecret(personId)), code);
  if (step !== undefined) {
    if (step <= lastStep) throw new CarrelError("forbidden", "That code has been used. Wait for your app's next one.");
    await db.secondFactor.update({ where: { personId }, data: { lastStep: step } });
    return;
  }
  const recoveryHashes = factor.recoveryHashes.filter((hash) => hash !== hashRecoveryCode(personId, code));
  if (recoveryHashes.length === factor.recoveryHashes.length) {
    throw new CarrelError("forbidden", "That code is not right. Check it, and that your device's clock is set.");
  }
  await db.secondFactor.update({ where: { personId }, data: { recoveryHashes } });
  recordForPerson(db, { type: "account.recovery_code_used", personId, left: recoveryHashes.length });
}
