import { z } from "zod";
import { MIN_PASSWORD_LENGTH } from "@/lib/sign-in-host";

export const MAX_NAME_LENGTH = 80;
const MAX_PASSWORD_LENGTH = 1000;

/** One line of text, without the controls that would break it or turn the text around it backwards. */
export const lineSchema = z
  .string()
  .overwrite((text) => text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, " ").trim())
  .max(MAX_NAME_LENGTH, `Use at most ${MAX_NAME_LENGTH} characters.`);

export const nameSchema = lineSchema.min(1, "A name cannot be empty.");

/** `ada.lovelace@example.com` gives "Ada Lovelace", and the slug `acme-labs` "Acme Labs". */
export function nameFrom(text: string): string {
  const stem = text.replace(/@.*/, "");
  const words = stem.replace(/[._+-]+/g, " ").trim();
  return words.replace(/(?<!\S)[a-z]/g, (letter) => letter.toUpperCase()) || stem;
}

/** As a browser's email field checks it. Addresses differ by more than case, or not at all. */
export const emailSchema = z
  .string()
  .trim()
  .toLowerCase()
  .max(254, "That email address is too long.")
  .regex(z.regexes.html5Email, "That is not an email address.");

export const passwordSchema = z
  .string()
  .max(MAX_PASSWORD_LENGTH, `A password has at most ${MAX_PASSWORD_LENGTH} characters.`);

export const newPasswordSchema = passwordSchema.min(
  MIN_PASSWORD_LENGTH,
  `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`,
);

/** From an authenticator app, or a recovery code. */
export const codeSchema = z.string().trim().min(1, "Enter a code.").max(100, "That code is too long.");

export const newAccountSchema = z.object({ name: nameSchema, email: emailSchema, password: newPasswordSchema });
export type NewAccount = z.infer<typeof newAccountSchema>;
