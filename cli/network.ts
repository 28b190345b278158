import { type Command, Option } from "commander";
import { CarrelError } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";
import { onInstallation } from "./operator";
import { printResult } from "./output";
import { readTextFile } from "./read-file";

const FIXED = " (from the environment)";

async function show(): Promise<void> {
  const { showNetwork } = await import("@/server/operator/network/show-network");
  const view = await onInstallation(showNetwork);
  const { hosts, mail } = view;
  const listed = hosts.map(({ host, fixed }) => `\n  ${host}${fixed ? FIXED : ""}`).join("");
  const server = mail && `${mail.host}:${mail.port}, encryption ${mail.encryption}, from ${mail.from}`;
  printResult(view, `Allowed hosts:${listed || " none"}\nMail: ${server ?? "none"}${mail?.fixed ? FIXED : ""}`);
}

async function allow(text: string): Promise<void> {
  const { allowHost } = await import("@/server/operator/network/allowed-hosts");
  const allowed = await onInstallation((config) => allowHost(null, config, text));
  printResult(allowed, `Allowed ${allowed.host}.`);
}

async function disallow(text: string): Promise<void> {
  const { removeHost } = await import("@/server/operator/network/allowed-hosts");
  const removed = await onInstallation((config) => removeHost(null, config, text));
  printResult(removed, `Removed ${removed.host}.`);
}

interface MailOptions {
  port?: string;
  encryption: string;
  passwordEnv?: string;
  certificate?: string;
}

async function set(host: string, { port, passwordEnv, certificate, ...options }: MailOptions): Promise<void> {
  const { mailInputSchema, setMail } = await import("@/server/operator/network/mail-server");
  const password = passwordEnv && process.env[passwordEnv];
  if (passwordEnv && !password)
    throw new CarrelError("invalid_input", "The variable that --password-env names is not set. Give its name.");
  const { data, error } = mailInputSchema.safeParse({
    ...options,
    host,
    port: Number(port ?? (options.encryption === "tls" ? 465 : 587)),
    password,
    certificate: certificate && (await readTextFile(certificate)),
  });
  if (error) throw new CarrelError("invalid_input", describeIssue(error));
  await onInstallation((config) => setMail(null, config, data));
  printResult({ host: data.host, port: data.port }, `Email now goes through ${data.host}:${data.port}.`);
}

async function test(to: string): Promise<void> {
  const { sendTestMail } = await import("@/server/operator/network/send-test-mail");
  await onInstallation((config) => sendTestMail(null, config, to));
  printResult({ to }, `The mail server took a message for ${to}.`);
}

async function remove(): Promise<void> {
  const { removeMail } = await import("@/server/operator/network/mail-server");
  await onInstallation((config) => removeMail(null, config));
  printResult({ removed: true }, "Carrel sends no more email.");
}

export function addNetworkCommands(program: Command): void {
  const network = program.command("network").description("manage allowed hosts and mail, on the server's machine");
  network.command("show").description("list the allowed private hosts and the mail server").action(show);
  network
    .command("allow")
    .description("allow calls to a private host")
    .argument("<host>", "host or host:port")
    .action(allow);
  network
    .command("disallow")
    .description("stop allowing calls to a private host")
    .argument("<host>", "as it is listed")
    .action(disallow);
  network
    .command("set-mail")
    .description("choose the server that email is sent through")
    .argument("<host>", "the SMTP server's name or address")
    .requiredOption("--from <sender>", "address, or Name <address>")
    .option("--port <port>", "465 with tls, and otherwise 587")
    .addOption(
      new Option("--encryption <kind>", "TLS from the start, STARTTLS that is required or taken when offered, or none")
        .choices(["tls", "required", "offered", "none"])
        .default("required"),
    )
    .option("--user <name>", "the user to sign in as")
    .option("--password-env <variable>", "the environment variable that holds the password")
    .option("--certificate <file>", "a private authority's certificate, in PEM")
    .action(set);
  network.command("test-mail").description("send a test message").argument("<email>", "its recipient").action(test);
  network.command("remove-mail").description("stop sending email").action(remove);
}
