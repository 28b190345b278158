import { CarrelError } from "@/lib/errors";
import { type Db, inInstallation } from "../platform/database";
import type { SecondFactor } from "../platform/generated/client";
import { encryptAtRest } from "../platform/secrets";
import { site } from "../platform/site";
import { type Account, checkPassword, holdPassword, readAccount } from "./account";
import { recordForPerson } from "./each-workspace";
import {
  holdSecondFactor,
  issueRecoveryCodes,
  limitCodeFailures,
  placeOfSecret,
  spendCode,
} from "./second-factor-codes";
import { recheckSockets } from "./sign-in";
import { passwordsAllowed } from "./sign-on-rules";
import { newTotpSecret, totpAddress } from "./totp";

export interface SecurityView {
  email: string;
  passwordsAllowed: boolean;
  hasPassword: boolean;
  /** Null while it is off. */
  secondFactor: { since: string; recoveryCodesLeft: number } | null;
}

export function readSecurity({ personId }: Account): Promise<SecurityView> {
  return inInstallation(async (db) => {
    const {
      email,
      password,
      secondFactor: factor,
    } = await db.person.findUniqueOrThrow({
      where: { id: personId },
      include: { password: true, secondFactor: true },
    });
    return {
      email,
      passwordsAllowed: await passwordsAllowed(db),
      hasPassword: password !== null,
      secondFactor: factor?.confirmedAt
        ? { since: factor.confirmedAt.toISOString(), recoveryCodesLeft: factor.recoveryHashes.length }
        : null,
    };
  });
}

function onAlready(): CarrelError {
  return new CarrelError("conflict", "Your second factor is on already. To move it to another app, turn it off first.");
}

async function holdFactorThatIsOn(db: Db, personId: string): Promise<SecondFactor> {
  const factor = await holdSecondFactor(db, personId);
  if (!factor?.confirmedAt) throw new CarrelError("conflict", "Your second factor is off.");
  return factor;
}

/** Makes the secret for the person's app. Nothing changes for them until `confirmSecondFactor`. */
export async function beginSecondFactor(
  account: Account,
  password: string,
  address: string,
): Promise<{ secret: string; address: string }> {
  const { personId } = account;
  const hash = await checkPassword(account, password, address);
  const secret = newTotpSecret();
  await inInstallation(async (db) => {
    await holdPassword(db, personId, hash);
    if ((await holdSecondFactor(db, personId))?.confirmedAt) throw onAlready();
    const data = { personId, secret: encryptAtRest(secret, placeOfSecret(personId)), recoveryHashes: [] };
    await db.secondFactor.upsert({ where: { personId }, create: data, update: data });
  });
  const { email } = await readAccount(account);
  return { secret, address: totpAddress(secret, `${email} at ${new URL(site().url).hostname.replaceAll(":", ".")}`) };
}

/** Turns it on, and ends the person's other sign-ins, which never showed it. */
export async function confirmSecondFactor(
  { personId, signInId }: Account,
  code: string,
): Promise<{ recoveryCodes: string[] }> {
  const recoveryCodes = await limitCodeFailures(personId, () =>
    inInstallation(async (db) => {
      await holdPassword(db, personId);
      const factor = await holdSecondFactor(db, personId);
      if (!factor) throw new CarrelError("conflict", "That set-up has ended. Start it again.");
      if (factor.confirmedAt) throw onAlready();
      await spendCode(db, factor, code);
      await db.secondFactor.update({ where: { personId }, data: { confirmedAt: new Date() } });
      await db.signIn.deleteMany({ where: { personId, id: { not: signInId } } });
      recordForPerson(db, { type: "account.second_factor_on", personId });
      return issueRecoveryCodes(db, personId);
    }),
  );
  await recheckSockets(personId);
  return { recoveryCodes };
}

export async function renewRecoveryCodes(
  account: Account,
  password: string,
  address: string,
): Promise<{ recoveryCodes: string[] }> {
  const { personId } = account;
  const hash = await checkPassword(account, password, address);
  return inInstallation(async (db) => {
    await holdPassword(db, personId, hash);
    await holdFactorThatIsOn(db, personId);
    recordForPerson(db, { type: "account.recovery_codes_renewed", personId });
    return { recoveryCodes: await issueRecoveryCodes(db, personId) };
  });
}

export async function turnOffSecondFactor(
  account: Account,
  { password, code }: { password: string; code: string },
  address: string,
): Promise<void> {
  const { personId } = account;
  const hash = await checkPassword(account, password, address);
  await limitCodeFailures(personId, () =>
    inInstallation(async (db) => {
      await holdPassword(db, personId, hash);
      await spendCode(db, await holdFactorThatIsOn(db, personId), code);
      await db.secondFactor.delete({ where: { personId } });
      recordForPerson(db, { type: "account.second_factor_off", personId });
    }),
  );
}
