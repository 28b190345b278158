import { spawn } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");

/** Prisma looks for its native engine, a download that `generate` does not use, unless it is given some file. */
const offline = {
  NEXT_TELEMETRY_DISABLED: "1",
  CHECKPOINT_DISABLE: "1",
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

/** @type {NodeJS.Signals[]} */
const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP"];

/**
 * @param {number | undefined} pid
 * @param {NodeJS.Signals} signal
 */
function signalGroup(pid, signal) {
  try {
    if (pid) process.kill(-pid, signal);
  } catch {
    // The group has already ended.
  }
}

/**
 * Runs a program to its end, and ends this process if it fails or is interrupted. The program gets a process group of
 * its own, so that a signal sent to this process alone still stops all of its workers.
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
    detached: true,
  });
  /** @type {Buffer[]} */
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (/** @type {Buffer} */ b) => output.push(b));

  /** @type {NodeJS.Signals[]} */
  const received = [];
  const forward = (/** @type {NodeJS.Signals} */ signal) => {
    received.push(signal);
    signalGroup(child.pid, "SIGINT");
    setTimeout(() => signalGroup(child.pid, "SIGKILL"), 10_000).unref();
  };
  for (const signal of stopSignals) process.on(signal, forward);
  await once(child, "close");
  for (const signal of stopSignals) process.off(signal, forward);

  if (received[0]) {
    signalGroup(child.pid, "SIGKILL");
    process.exit(128 + os.constants.signals[received[0]]);
  }
  if (child.exitCode !== 0) {
    process.stderr.write(Buffer.concat(output));
    console.error(`${doing} failed.`);
    process.exit(1);
  }
}

/**
 * A command for a script of this project or of an installed package, run by the Node that runs this one.
 *
 * @param {string[]} args
 */
export function node(...args) {
  return [process.execPath, ...args];
}
