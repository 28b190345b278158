import { type Command, CommanderError } from "commander";
import { CarrelError } from "@/lib/errors";

/** Read from the arguments themselves, since a usage error comes before any option is parsed. */
export function wantsJson(): boolean {
  const end = process.argv.indexOf("--");
  return process.argv.slice(2, end === -1 ? undefined : end).includes("--json");
}

/** Other people's text must not be able to steer the reader's terminal. */
export function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

/** A command's one result: the value with `--json`, and otherwise the text, which is for people. */
export function printResult(value: unknown, text: string): void {
  if (wantsJson()) process.stdout.write(`${JSON.stringify(value)}\n`);
  else if (text) process.stdout.write(`${inert(text)}\n`);
}

export function printProgress(text: string): void {
  process.stderr.write(`${inert(text)}\n`);
}

function printFailure(code: string, message: string, status: 1 | 2): void {
  if (wantsJson()) printResult({ error: { code, message } }, "");
  else printProgress(message);
  process.exitCode = status;
}

function withDescendants(command: Command): Command[] {
  return [command, ...command.commands.flatMap(withDescendants)];
}

function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

function reportEarlyExit(command: Command, exit: CommanderError, printed: string): void {
  if (exit.exitCode === 0) {
    const text = printed.trimEnd();
    return printResult(exit.code === "commander.version" ? { version: text } : { help: text }, text);
  }
  const cause = exit.code === "commander.help" ? "Name a command" : exit.message.replace(/^error: /, "");
  const sentence = `${cause.charAt(0).toUpperCase()}${cause.slice(1)}`.replaceAll("\n", " ").replace(/\.$/, "");
  printFailure("usage", `${sentence}. See \`${fullName(command)} --help\`.`, 2);
}

/**
 * Runs the program under the rules that every command shares. An action reports with `printResult`, fails by throwing
 * a `CarrelError` (status 1), and reports wrong usage with commander's `command.error` or `InvalidArgumentError` (2).
 */
export async function runProgram(program: Command): Promise<void> {
  let printed = "";
  let exited = program;
  program.option("--json", "print exactly one JSON value");
  for (const command of withDescendants(program)) {
    command.configureHelp({ showGlobalOptions: true });
    command.configureOutput({ writeOut: (text) => (printed += text), outputError: () => undefined });
    command.exitOverride((exit) => {
      exited = command;
      throw exit;
    });
  }
  // A reader that has gone, such as `head` or a closed terminal, must not end a command half-way.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", ({ code }: NodeJS.ErrnoException) => {
      if (code !== "EPIPE") process.exitCode = 1;
    });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) reportEarlyExit(exited, error, printed);
    else if (error instanceof CarrelError) printFailure(error.code, error.message, 1);
    else printFailure("internal", `Carrel failed: ${error instanceof Error ? error.message : String(error)}`, 1);
  }
}
