import { spawn } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");

const offline = {
  NEXT_TELEMETRY_DISABLED: "1",
  CHECKPOINT_DISABLE: "1",
  // Prisma downloads its native engine, which `generate` does not use, unless this names some file.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

/** @type {NodeJS.Signals[]} */
const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"];

/**
 * Runs a program to its end, and ends this process if it fails or is interrupted.
 *
 * @param {string} doing Begins the sentence "… failed".
 * @param {string[]} command
 * @param {{ env?: Record<string, string>, quiet?: boolean }} [options] With `quiet`, output shows only on failure.
 */
export async function run(doing, [program = "", ...args], { env = {}, quiet = false } = {}) {
  const child = spawn(program, args, {
    cwd: root,
    env: { ...process.env, ...offline, ...env },
    stdio: quiet ? ["ignore", "pipe", "pipe"] : ["ignore", "inherit", "inherit"],
  });
  /** @type {Buffer[]} */
  const output = [];
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (/** @type {Buffer} */ chunk) => output.push(chunk));
  }

  /** @type {NodeJS.Signals[]} */
  const received = [];
  const forward = (/** @type {NodeJS.Signals} */ signal) => {
    if (received.push(signal) > 1) return;
    // SIGINT is the one signal after which each of these programs stops its own workers.
    child.kill("SIGINT");
    setTimeout(() => child.kill("SIGKILL"), quiet ? 3000 : 30_000).unref();
  };
  for (const signal of stopSignals) process.on(signal, forward);
  await once(child, "close");
  for (const signal of stopSignals) process.off(signal, forward);

  if (received[0]) {
    console.error("\nStopped.");
    process.exit(128 + os.constants.signals[received[0]]);
  }
  if (child.exitCode !== 0) {
    console.error(`\n${Buffer.concat(output).toString()}${doing} failed.`);
    process.exit(1);
  }
}

/**
 * The command for a script, under the Node that runs this one.
 *
 * @param {string[]} args
 */
export function node(...args) {
  return [process.execPath, ...args];
}
