import type { Command } from "commander";
import { CarrelError } from "@/lib/errors";
import type { Config } from "@/server/platform/config";
import type { Ready } from "@/server/serve";
import { printProgress, printResult } from "./output";

/** Repeats are ignored: Ctrl+C under npm arrives twice, and ending early would leave Postgres running. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => controller.abort());
  return controller.signal;
}

async function loadConfig(): Promise<Config> {
  const { readConfig } = await import("@/server/platform/config");
  return readConfig(process.env);
}

function describeReady({ url, setupLink, demo }: Ready): string {
  const parts = [`Carrel is ready at ${url}`];
  if (setupLink) parts.push(`Open this link to create your account and a workspace. It works once.\n\n  ${setupLink}`);
  if (demo) {
    const accounts = demo.accounts.map(({ name, email, password }) => `  ${name}: ${email}  password ${password}`);
    parts.push(`The sample company is at ${demo.url}\nIts accounts are shown only now:`, accounts.join("\n"));
    parts.push(`  The owner's passphrase: ${demo.passphrase}`);
  }
  return `\n${parts.join("\n\n")}\n`;
}

async function serveCommand({ demo = false }: { demo?: boolean }): Promise<void> {
  const config = await loadConfig();
  const { serve } = await import("@/server/serve");
  const signal = stopSignal();
  signal.addEventListener("abort", () => printProgress("Stopping ..."));
  try {
    await serve(config, {
      demo,
      signal,
      onProgress: (step) => printProgress(`${step} ...`),
      onReady: (ready) => printResult(ready, describeReady(ready)),
    });
  } finally {
    // All is stopped by now, so a socket or timer that a library left open must not keep the process alive.
    setTimeout(() => process.exit(), 200).unref();
  }
}

export async function onInstallation<T>(work: (config: Config) => Promise<T>): Promise<T> {
  const config = await loadConfig();
  const { withInstallation } = await import("@/server/platform/installation");
  const signal = stopSignal();
  return withInstallation(config, signal, () => work(config)).catch((error: unknown) => {
    throw signal.aborted ? new CarrelError("unavailable", "The command was interrupted.") : error;
  });
}

async function addUserCommand(email: string, options: { workspace: string; admin?: boolean }): Promise<void> {
  const { addUser } = await import("@/server/workspaces/add-user");
  const user = { email, workspace: options.workspace, admin: options.admin ?? false };
  const added = await onInstallation(() => addUser(user));
  const password = added.password ?? "unchanged, since this person already had an account";
  printResult(added, `Added ${added.email} to ${user.workspace}.\nPassword: ${password}\nAPI key: ${added.apiKey}`);
}

const SECOND_FACTOR_NOTES = {
  on: "\n\nTheir second factor stays on. If they have lost that too, add --second-factor.",
  removed: "\n\nTheir second factor and recovery codes are removed.",
  off: "",
};

async function resetPasswordCommand(
  email: string,
  { secondFactor = false }: { secondFactor?: boolean },
): Promise<void> {
  const { siteUrl } = await import("@/server/platform/listen");
  const { resetByOperator } = await import("@/server/workspaces/reset-link");
  const reset = await onInstallation((config) =>
    resetByOperator(email, { siteUrl: siteUrl(config, config.port), secondFactor }),
  );
  const text = `Give this link to ${reset.email}. It sets a new password once, within an hour.\n\n  ${reset.link}`;
  printResult(reset, `${text}${SECOND_FACTOR_NOTES[reset.secondFactor]}`);
}

/** These load the server's code only when they run, so that client commands start quickly. */
export function addOperatorCommands(program: Command): void {
  program
    .command("serve")
    .description("run the server on this machine")
    .option("--demo", "add the sample company, and print its accounts")
    .action(serveCommand);
  const user = program.command("user").description("manage accounts, on the server's machine");
  user
    .command("add")
    .description("add a person to a workspace, and print their password and an API key")
    .argument("<email>", "the person's email address")
    .requiredOption("--workspace <slug>", "the workspace, which is created if it is new")
    .option("--admin", "make the person an admin of the workspace")
    .action(addUserCommand);
  user
    .command("reset-password")
    .description("print a one-time link with which a person chooses a new password")
    .argument("<email>", "the person's email address")
    .option("--second-factor", "also remove their second factor and recovery codes, at once")
    .action(resetPasswordCommand);
}
