import { Secret, TOTP } from "otpauth";

/** What every authenticator app assumes, whatever the QR code says. */
const SETTINGS = { algorithm: "SHA1", digits: 6, period: 30 };
const DRIFT_STEPS = 1;

/** 160 bits, in base 32. */
export function newTotpSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What the QR code holds. */
export function totpAddress(secret: string, label: string): string {
  return new TOTP({ ...SETTINGS, secret, issuer: "Carrel", label }).toString();
}

/** The time step that the code belongs to, if that is the present one or next to it. */
export function stepOfCode(secret: string, code: string, timestamp: number = Date.now()): number | undefined {
  const token = code.normalize("NFKC").replace(/\s/g, "");
  if (!/^\d{6}$/.test(token)) return undefined;
  const totp = new TOTP({ ...SETTINGS, secret });
  const delta = totp.validate({ token, timestamp, window: DRIFT_STEPS });
  return delta === null ? undefined : totp.counter({ timestamp }) + delta;
}
