import { z } from "zod";

const mailboxSchema = z.object({ name: z.string(), address: z.string() });
export type Mailbox = z.infer<typeof mailboxSchema>;

export const smtpServerSchema = z.object({
  host: z.string(),
  port: z.number(),
  /** `tls` from the first byte; STARTTLS that is `required`, or taken when `offered`; or `none`. */
  encryption: z.enum(["tls", "required", "offered", "none"]),
  auth: z.object({ user: z.string(), pass: z.string() }).optional(),
  /** In PEM, trusted in place of the public authorities. */
  certificate: z.string().optional(),
});
export type SmtpServer = z.infer<typeof smtpServerSchema>;

export const mailSettingsSchema = z.object({ server: smtpServerSchema, from: mailboxSchema });
export type MailSettings = z.infer<typeof mailSettingsSchema>;

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|::1|\[::1\])$/i.test(host);
}

function encryptionFor({ protocol, hostname, username }: URL): SmtpServer["encryption"] {
  if (protocol === "smtps:") return "tls";
  // Nothing leaves the machine, and a local relay seldom has a certificate that would verify.
  if (isLoopback(hostname)) return "none";
  return username ? "required" : "offered";
}

/** Reads `smtp[s]://[user:password@]host[:port]`. Undefined for anything else. */
export function parseSmtpUrl(text: string): SmtpServer | undefined {
  if (!/^smtps?:\/\/[^/?#]+\/?$/i.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  if (url.port === "0" || Boolean(url.username) !== Boolean(url.password)) return undefined;
  try {
    return {
      host: url.hostname.replace(/^\[|\]$/g, ""),
      port: Number(url.port) || (url.protocol === "smtps:" ? 465 : 587),
      encryption: encryptionFor(url),
      auth: url.username
        ? { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) }
        : undefined,
    };
  } catch {
    // A stray percent sign.
    return undefined;
  }
}

/** Reads `address` or `Name <address>`. Undefined for anything else. */
export function parseSender(text: string): Mailbox | undefined {
  const [, name = "", address = text.trim()] = /^"?([^<>"\p{Cc}]*?)"? *<(.*)>$/u.exec(text.trim()) ?? [];
  return z.regexes.html5Email.test(address) ? { name: name || "Carrel", address } : undefined;
}
