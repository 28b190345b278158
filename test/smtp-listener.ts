import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";

/** A real SMTP server on loopback, which wants a password. It speaks TLS only if `options` say so. */
export async function smtpListener(options: SMTPServerOptions = {}) {
  /** Each try at signing in, and whether it came encrypted. */
  const signIns: { password?: string; secure: boolean }[] = [];
  const received: { to: string[]; headers: string; body: string }[] = [];
  /** The reply codes that each address's next tries are refused with. */
  const refusals = new Map<string, number[]>();
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    onAuth({ username, password }, { secure }, done) {
      signIns.push({ password, secure });
      if (username === "carrel" && password === "p@ss/word") done(null, { user: username });
      else done(new Error(`Wrong: ${password}`));
    },
    onRcptTo({ address }, _session, done) {
      const responseCode = refusals.get(address)?.shift();
      done(responseCode && Object.assign(new Error("Refused"), { responseCode }));
    },
    async onData(stream, { envelope }, done) {
      const [headers, ...paragraphs] = (await text(stream)).split("\r\n\r\n");
      const body = paragraphs.join("\n\n").replaceAll("=\r\n", "");
      received.push({ to: envelope.rcptTo.map(({ address }) => address), headers, body });
      done();
    },
    ...options,
  });
  // A client that refuses the certificate drops the connection.
  server.on("error", () => undefined);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.server.address() as AddressInfo;
  return {
    env: {
      CARREL_SMTP_URL: `smtp://carrel:p%40ss%2Fword@127.0.0.1:${port}`,
      CARREL_MAIL_FROM: "Acme Carrel <carrel@acme.example>",
    },
    port,
    signIns,
    received,
    refusals,
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
