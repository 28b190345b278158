import { z } from "zod";

export interface Mailbox {
  name: string;
  address: string;
}

export interface SmtpServer {
  host: string;
  port: number;
  /** `tls` from the first byte; STARTTLS that is `required`, or taken when `offered`; or `none`. */
  encryption: "tls" | "required" | "offered" | "none";
  auth: { user: string; pass: string } | undefined;
}

export interface MailSettings {
  server: SmtpServer;
  from: Mailbox;
}

function encryptionFor({ protocol, hostname, username }: URL): SmtpServer["encryption"] {
  if (protocol === "smtps:") return "tls";
  // Nothing leaves the machine, and a local relay seldom has a certificate that would verify.
  if (/^(localhost|127(\.\d+){3}|\[::1\])$/i.test(hostname)) return "none";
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
