import { X509Certificate } from "node:crypto";
import { isIP } from "node:net";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { record } from "../../journal/record";
import { isLoopback, parseSender, type SmtpServer, smtpServerSchema } from "../../platform/mail-settings";
import { readSetting, writeSetting } from "../../platform/settings";
import type { Network } from "../../platform/site";
import type { Operator } from "../../workspaces/operator";
import { changeNetwork } from "./change-network";
import { mailSetting } from "./network-settings";

const PORT_RULE = "The port must be a number from 1 to 65535.";
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

export const mailInputSchema = z.object({
  host: z
    .string()
    .trim()
    .toLowerCase()
    .refine(
      (host) => isIP(host) !== 0 || /^[\w.-]{1,253}$/.test(host),
      "The mail server must be a name or an IP address alone, such as mail.example.com.",
    ),
  port: z.int(PORT_RULE).min(1, PORT_RULE).max(65_535, PORT_RULE),
  encryption: smtpServerSchema.shape.encryption,
  user: z.string().trim().max(320).default(""),
  /** Empty keeps the stored one. */
  password: z.string().max(2000).default(""),
  certificate: z.string().trim().max(50_000).default(""),
  from: z.string().max(500),
});
export type MailInput = z.infer<typeof mailInputSchema>;

function invalid(message: string): CarrelError {
  return new CarrelError("invalid_input", message);
}

/** The certificates alone: they are shown again, and a private key may have been pasted with them. */
function readCertificates(text: string): string | undefined {
  if (!text) return undefined;
  try {
    return (text.match(PEM_CERTIFICATE) ?? [""]).map((pem) => new X509Certificate(pem).toString()).join("");
  } catch {
    throw invalid("The certificate must be in PEM form, from -----BEGIN CERTIFICATE----- to its end line.");
  }
}

/** A stored password goes only where it went before, as the same user and under the same protection. */
function authFor({ user, password }: MailInput, server: SmtpServer, stored?: SmtpServer): SmtpServer["auth"] {
  if (!user && password) throw invalid("A password needs a user name.");
  if (!user) return undefined;
  if (["offered", "none"].includes(server.encryption) && !isLoopback(server.host))
    throw invalid("A password may leave this machine only encrypted: choose TLS or STARTTLS.");
  if (password) return { user, pass: password };
  if (!stored?.auth) throw invalid("A user name needs a password.");
  const isSame = (["host", "port", "encryption", "certificate"] as const).every((key) => server[key] === stored[key]);
  if (isSame && stored.auth.user === user) return stored.auth;
  throw invalid("Enter the password again: the stored one is not sent to a changed server or for another user.");
}

function refuseIfFixed({ mail }: Network): void {
  if (mail)
    throw new CarrelError("conflict", "The mail server comes from CARREL_SMTP_URL, and can be changed only there.");
}

export async function setMail(operator: Operator, fixed: Network, input: MailInput): Promise<void> {
  refuseIfFixed(fixed);
  const from = parseSender(input.from);
  if (!from) throw invalid("The sender must be one address, such as Carrel <carrel@example.com>.");
  const { host, port, encryption } = input;
  const server = { host, port, encryption, certificate: readCertificates(input.certificate) };
  await changeNetwork(operator, async (db) => {
    const auth = authFor(input, server, (await readSetting(db, mailSetting))?.server);
    await writeSetting(db, mailSetting, { server: { ...server, auth }, from });
    record(db, { type: "network.mail_set", host, port, encryption, from: from.address });
  });
}

export async function removeMail(operator: Operator, fixed: Network): Promise<void> {
  refuseIfFixed(fixed);
  await changeNetwork(operator, async (db) => {
    const stored = await readSetting(db, mailSetting);
    if (!stored) throw new CarrelError("not_found", "No mail server is set.");
    await db.setting.delete({ where: { key: mailSetting.key } });
    record(db, { type: "network.mail_removed", host: stored.server.host });
  });
}
