import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import fs from "node:fs/promises";
import net from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CarrelError } from "@/lib/errors";
import { claimDatabaseFiles, handToPostgres, postgresAccount, postgresCanEnter } from "./postgres-account";
import { readPidFile, stopOrphan } from "./postgres-orphan";
import { preparePrograms } from "./postgres-programs";

export interface EmbeddedPostgres {
  url: string;
  port: number;
  /** Settles when Postgres ends, for whatever reason. */
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

interface Place {
  folder: string;
  /** The same folder, by a path that Postgres's user can follow. */
  seenAs: string;
  bin: string;
  cluster: string;
  signal: AbortSignal | undefined;
}

interface Running {
  child: ChildProcess;
  /** Gives the program's own account of why it ended. */
  ended: Promise<string>;
}

const START_ATTEMPTS = 60;

/** The sessions of a Postgres that was killed take a moment to notice, and a free port can be taken meanwhile. */
const PASSING_FAILURE = /shared memory block|lock file|could not create any TCP/;

const SETTINGS = [
  "--listen_addresses=127.0.0.1",
  "--unix_socket_directories=",
  "--max_connections=200",
  // A failed statement and its error can quote cells, and logs are readers too (P6).
  "--log_min_messages=log",
  "--log_min_error_statement=panic",
  "--log_error_verbosity=terse",
  "--log_checkpoints=off",
];

export function embeddedUrl(port: number, password: string): string {
  return `postgres://postgres:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
}

/** In a process group of its own, so that Ctrl+C reaches only Carrel, which stops its parts in order. */
async function launch({ folder, bin }: Place, program: string, args: string[]): Promise<Running> {
  const logFile = path.join(folder, "log");
  const log = openSync(logFile, "a", 0o600);
  const { size } = await fs.stat(logFile);
  const opened = openSync(folder, "r");
  const child = spawn(path.join(bin, program), args, {
    ...postgresAccount,
    cwd: "/",
    env: { NODE_ENV: process.env.NODE_ENV, PATH: process.env.PATH, LC_ALL: "C" },
    stdio: ["ignore", log, log, opened],
    detached: true,
  });
  [log, opened].forEach((descriptor) => closeSync(descriptor));
  const lastComplaint = async (): Promise<string> => {
    const written = (await fs.readFile(logFile)).subarray(size).toString();
    return written.match(/(?<=(FATAL|PANIC|error):? +)\S.*/g)?.[0] ?? `see ${logFile}`;
  };
  const ended = once(child, "exit").then(lastComplaint);
  return { child, ended: ended.catch((error: unknown) => String(error)) };
}

/** Made aside and renamed, so that `data` is either complete or absent. */
async function createCluster(place: Place, password: string): Promise<void> {
  const { folder, seenAs, signal } = place;
  const draft = await fs.mkdtemp(path.join(folder, "draft-"));
  await fs.writeFile(`${draft}.password`, password, { mode: 0o600 });
  await Promise.all([draft, `${draft}.password`].map(handToPostgres));
  const seen = path.join(seenAs, path.basename(draft));
  const { child, ended } = await launch(place, "initdb", [
    `--pgdata=${seen}`,
    `--pwfile=${seen}.password`,
    ...["--username=postgres", "--auth=scram-sha-256", "--encoding=UTF8", "--no-instructions"],
    ...["--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"],
  ]);
  const interrupt = (): boolean => child.kill("SIGTERM");
  signal?.addEventListener("abort", interrupt);
  const complaint = await ended;
  signal?.removeEventListener("abort", interrupt);
  await fs.rm(`${draft}.password`);
  if (child.exitCode !== 0) throw new CarrelError("unavailable", `The database could not be created: ${complaint}.`);
  await fs.rename(draft, path.join(folder, "data"));
}

/** An initdb that outlived its server may still be writing to a draft. What stays goes at the next start. */
async function removeDrafts(folder: string): Promise<void> {
  const drafts = (await fs.readdir(folder)).filter((name) => name.startsWith("draft-"));
  await Promise.allSettled(drafts.map((name) => fs.rm(path.join(folder, name), { recursive: true, maxRetries: 5 })));
}

async function freePort(): Promise<number> {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** False if Postgres ends first. An interruption asks it to end. */
async function becomesReady({ child, ended }: Running, { folder, signal }: Place): Promise<boolean> {
  while ((await Promise.race([ended, sleep(25)])) === undefined) {
    const { pid, ready } = await readPidFile(path.join(folder, "data"));
    if (pid === child.pid && ready) return true;
    if (signal?.aborted) child.kill("SIGINT");
  }
  return false;
}

async function startCluster(place: Place): Promise<Running & { port: number }> {
  const { folder, seenAs, cluster, signal } = place;
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    const args = ["-D", path.join(seenAs, "data"), `--cluster_name=${cluster}`, `--port=${port}`, ...SETTINGS];
    const running = await launch(place, "postgres", args);
    if (await becomesReady(running, place)) return { ...running, port };
    const complaint = await running.ended;
    if (attempt === START_ATTEMPTS || !PASSING_FAILURE.test(complaint)) {
      throw new CarrelError("unavailable", `The embedded Postgres did not start: ${complaint}.`);
    }
    await sleep(500, undefined, { signal });
    await stopOrphan(path.join(folder, "data"), cluster, signal);
  }
}

/** Under a closed parent, Postgres gets the folder as an open descriptor, which opens nothing above it. */
function pathForPostgres(folder: string): string {
  if (postgresCanEnter(folder)) return folder;
  if (existsSync("/proc/self/fd")) return "/proc/self/fd/3";
  const remedy = "set CARREL_HOME to a folder that it can, or run Carrel as another user than root";
  throw new CarrelError("forbidden", `The database runs as the user nobody, who cannot reach ${folder}: ${remedy}.`);
}

/** Starts Postgres in a folder that is its alone, and that no other live process may be using. */
export async function startEmbeddedPostgres(
  folder: string,
  password: string,
  signal?: AbortSignal,
): Promise<EmbeddedPostgres> {
  const data = path.join(folder, "data");
  if (existsSync(data)) await claimDatabaseFiles(data);
  await fs.mkdir(folder, { recursive: true });
  await fs.chmod(folder, postgresAccount ? 0o711 : 0o700);
  const { dev, ino } = await fs.stat(folder, { bigint: true });
  const cluster = `carrel-postgres-${String(dev)}-${String(ino)}`;
  const seenAs = pathForPostgres(folder);
  await stopOrphan(data, cluster, signal);
  await removeDrafts(folder);
  const programs = await preparePrograms(folder, cluster);
  try {
    signal?.throwIfAborted();
    const place = { folder, seenAs, bin: programs.bin, cluster, signal };
    if (!existsSync(data)) await createCluster(place, password);
    const { child, ended, port } = await startCluster(place);
    const stop = async (): Promise<void> => {
      child.kill("SIGINT");
      await ended;
      await programs.discard();
    };
    return { url: embeddedUrl(port, password), port, ended, stop };
  } catch (error) {
    await programs.discard();
    throw error;
  }
}
