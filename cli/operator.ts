import type { Command } from "commander";
import { CarrelError } from "@/lib/errors";
import type { Config } from "@/server/platform/config";
import type { Ready } from "@/server/serve";
import { printProgress, printResult } from "./output";

/** Repeats are ignored: Ctrl+C under npm arrives twice, and ending early would leave Postgres running. */
function stopSignal(): AbortSignal {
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

async function addUserCommand(email: string, options: { workspace: string; admin?: boolean }): Promise<void> {
  const config = await loadConfig();
  const { withInstallation } = await import("@/server/platform/installation");
  const { addUser } = await import("@/server/workspaces/add-user");
  const signal = stopSignal();
  const user = { email, workspace: options.workspace, admin: options.admin ?? false };
  const added = await withInstallation(config, signal, () => addUser(user)).catch((error: unknown) => {
    throw signal.aborted ? new CarrelError("unavailable", "The command was interrupted.") : error;
  });
  const password = added.password ?? "unchanged, since this person already had an account";
  printResult(added, `Added ${added.email} to ${user.workspace}.\nPassword: ${password}\nAPI key: ${added.apiKey}`);
}

/** These load the server's code only when they run, so that client commands start quickly. */
export function addOperatorCommands(program: Command): void {
  program
    .command("serve")
    .description("run the server on this machine")
    .option("--demo", "add the sample company, and print its accounts")
    .action(serveCommand);
  program
    .command("user")
    .description("manage accounts, on the server's machine")
    .command("add")
    .description("add a person to a workspace, and print their password and an API key")
    .argument("<email>", "the person's email address")
    .requiredOption("--workspace <slug>", "the workspace, which is created if it is new")
    .option("--admin", "make the person an admin of the workspace")
    .action(addUserCommand);
}
