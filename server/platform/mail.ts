import { createTransport } from "nodemailer";
import { z } from "zod";
import { errorCode } from "./error-code";
import { log } from "./log";
import { mailFailureReason } from "./mail-failure";
import type { Mailbox, MailSettings } from "./mail-settings";
import { site } from "./site";

const WAIT_MS = 15_000;

/** Plain text to one person. Email is a reader that is cleared for nothing: it carries links, never content (P6). */
export interface Mail {
  to: Mailbox;
  subject: string;
  text: string;
}

/** People's text without line breaks, controls, or marks that turn the text around it backwards. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, " ").trim();
}

/** One try through that server. Rejects with nodemailer's error, whose text may quote what the server was sent. */
export async function sendThrough({ server, from }: MailSettings, { to, subject, text }: Mail): Promise<void> {
  const { host, port, encryption, auth, certificate } = server;
  const transport = createTransport({
    host,
    port,
    auth,
    secure: encryption === "tls",
    requireTLS: encryption === "required",
    ignoreTLS: encryption === "none",
    tls: { ca: certificate },
    connectionTimeout: WAIT_MS,
    greetingTimeout: WAIT_MS,
    socketTimeout: WAIT_MS,
  });
  try {
    await transport.sendMail({
      from,
      to: { ...to, name: oneLine(to.name) },
      subject: oneLine(subject),
      text,
      headers: { "Auto-Submitted": "auto-generated" },
    });
  } finally {
    transport.close();
  }
}

const refusedForGood = z.object({ command: z.literal("RCPT TO"), responseCode: z.number().min(500) });

/**
 * Call it from a job: it rejects when a later try may work, as when the server is down or the operator's password is
 * wrong. Does nothing where SMTP is not set.
 */
export async function sendMail(message: Mail): Promise<void> {
  const { mail } = site();
  if (!mail) return;
  try {
    await sendThrough(mail, message);
  } catch (error) {
    const refusal = refusedForGood.safeParse(error);
    // The server's own words may repeat the password. Its reply code is what the log and the queue keep.
    const { responseCode } = Object(error) as { responseCode?: unknown };
    if (!refusal.success)
      throw Object.assign(new Error(mailFailureReason(error)), { code: errorCode(error), responseCode });
    log.warn(
      { responseCode: refusal.data.responseCode },
      "The mail server refused a recipient, so that email is dropped",
    );
  }
}
