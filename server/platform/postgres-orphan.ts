import { spawnSync } from "node:child_process";
import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** What the last Postgres in that folder wrote about itself. */
export async function readPidFile(data: string): Promise<{ pid: number; ready: boolean }> {
  const lines = (await fs.readFile(path.join(data, "postmaster.pid"), "utf8").catch(() => "")).split("\n");
  return { pid: Number(lines[0]), ready: lines[7]?.trim() === "ready" };
}

/** Empty for a process that has ended, even one that nobody has reaped. */
async function commandLine(pid: number): Promise<string> {
  if (process.platform !== "linux") return String(spawnSync("ps", ["-ww", "-o", "command=", "-p", String(pid)]).stdout);
  return (await fs.readFile(`/proc/${pid}/cmdline`, "utf8").catch(() => "")).replaceAll("\0", " ");
}

/**
 * Stops the Postgres that a killed server left in this folder. Call it only while holding the folder's lock.
 * The recorded id may by now be any process's, or in a copied folder the original's Postgres, so only a process
 * that was started under this cluster's name is signalled.
 */
export async function stopOrphan(data: string, cluster: string, signal?: AbortSignal): Promise<void> {
  const { pid } = await readPidFile(data);
  const isOrphan = async (): Promise<boolean> =>
    pid > 0 && (await commandLine(pid)).includes(` --cluster_name=${cluster} `);
  if (await isOrphan()) process.kill(pid, "SIGINT");
  while (await isOrphan()) await sleep(25, undefined, { signal });
  // Postgres would refuse to start while any process has that id. Its shared memory still guards against two at once.
  await fs.rm(path.join(data, "postmaster.pid"), { force: true });
}
