import { z } from "zod";
import { networkReason } from "./network-reason";

const failureSchema = z.object({
  message: z.string().catch(""),
  code: z.string().catch(""),
  command: z.string().catch(""),
  responseCode: z.number().optional().catch(undefined),
});
type Failure = z.infer<typeof failureSchema>;

const refusals: [command: RegExp, reason: string][] = [
  [/^STARTTLS/, "it does not offer STARTTLS on this port"],
  [/^AUTH/, "it refused the user name or password"],
  [/^MAIL FROM/, "it refused the sender"],
  [/^RCPT TO/, "it refused the recipient"],
  [/^DATA/, "it refused the message"],
];

// Nodemailer replaces the code of a socket's error with its own, which leaves only the text to go by.
const socketFailures: [message: RegExp, reason: string][] = [
  [/certificate has expired|not yet valid/i, "its certificate has expired, or is not valid yet"],
  [/does not match certificate/i, "its certificate is for another name"],
  [/certificate/i, "its certificate is not trusted. If your own authority signed it, add that authority's certificate"],
  [/wrong version number|packet length too long/i, "it does not speak TLS from the start on this port. Try STARTTLS"],
  [/SSL routines|TLS/, "the TLS handshake failed"],
  [/Greeting never received/, "it sent no greeting. If this port expects TLS from the start, choose TLS"],
  [/Invalid greeting/, "it does not answer as a mail server does"],
  [/closed/i, "it closed the connection. Check the port and the encryption"],
];

function refusalOf({ command, responseCode }: Failure): string {
  if (responseCode === 530) return "it wants a user name and password, or encryption, first";
  return refusals.find(([pattern]) => pattern.test(command))?.[1] ?? "it refused the connection";
}

/** In Carrel's own words, since a server's reply can repeat the password that it was sent. */
export function mailFailureReason(error: unknown): string {
  const failure = failureSchema.safeParse(error).data ?? failureSchema.parse({});
  const { message, code, responseCode } = failure;
  if (responseCode) return `${refusalOf(failure)} (SMTP reply ${responseCode})`;
  const known = socketFailures.find(([pattern]) => pattern.test(message));
  return known?.[1] ?? networkReason(/\bE[A-Z_]{5,}\b/.exec(message)?.[0] ?? code);
}
