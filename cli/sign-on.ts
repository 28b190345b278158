import type { Command } from "commander";
import { onInstallation } from "./operator";
import { printResult } from "./output";

async function passwordsOnCommand(): Promise<void> {
  const { allowPasswords } = await import("@/server/sign-on/sign-on-settings");
  await onInstallation(() => allowPasswords(null, true));
  printResult({ passwords: true }, "Passwords are on.");
}

async function verifyCommand(email: string): Promise<void> {
  const { verifyByOperator } = await import("@/server/sign-on/operator-commands");
  const person = await onInstallation(() => verifyByOperator(email));
  printResult(person, `${person.email} is verified.`);
}

async function unlinkCommand(email: string): Promise<void> {
  const { unlinkByOperator } = await import("@/server/sign-on/operator-commands");
  const person = await onInstallation(() => unlinkByOperator(email));
  printResult(person, `${person.email} is unlinked from single sign-on.`);
}

export function addSignOnCommands(program: Command): void {
  const signOn = program.command("sign-on").description("let people back in, on the server's machine");
  signOn.command("passwords-on").description("switch passwords back on").action(passwordsOnCommand);
  signOn
    .command("verify")
    .description("vouch that an account belongs to the owner of its address, so that single sign-on links it")
    .argument("<email>", "the account's email address")
    .action(verifyCommand);
  signOn
    .command("unlink")
    .description("unlink an account from the provider, and end its sign-ins from there")
    .argument("<email>", "the account's email address")
    .action(unlinkCommand);
}
