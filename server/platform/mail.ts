import { createTransport } from "nodemailer";
import { z } from "zod";
import { log } from "./log";
import type { Mailbox } from "./mail-settings";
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

const refusedForGood = z.object({ command: z.literal("RCPT TO"), responseCode: z.number().min(500) });

/**
 * Call it from a job: it rejects when a later try may work, as when the server is down or the operator's password is
 * wrong. Does nothing where SMTP is not set.
 */
export async function sendMail({ to, subject, text }: Mail): Promise<void> {
  const { mail } = site();
  if (!mail) return;
  const { host, port, encryption, auth } = mail.server;
  const transport = createTransport({
    host,
    port,
    auth,
    secure: encryption === "tls",
    requireTLS: encryption === "required",
    ignoreTLS: encryption === "none",
    connectionTimeout: WAIT_MS,
    greetingTimeout: WAIT_MS,
    socketTimeout: WAIT_MS,
  });
  try {
    await transport.sendMail({
      from: mail.from,
      to: { ...to, name: oneLine(to.name) },
      subject: oneLine(subject),
      text,
      headers: { "Auto-Submitted": "auto-generated" },
    });
  } catch (error) {
    const refusal = refusedForGood.safeParse(error);
    if (!refusal.success) throw error;
    log.warn(
      { responseCode: refusal.data.responseCode },
      "The mail server refused a recipient, so that email is dropped",
    );
  } finally {
    transport.close();
  }
}
