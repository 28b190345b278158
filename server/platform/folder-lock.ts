import { randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import net from "node:net";
import path from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { errorCode } from "./error-code";

const SOCKET_PATH_BYTES = 100;
const NAME_LENGTH = 12;
const ANSWER_MS = 15_000;

const holderSchema = z.object({
  /** A command, or a server that is stopping, holds the folder briefly and is worth waiting for. */
  stay: z.enum(["server", "brief"]),
  pid: z.number().optional(),
  /** The embedded database's port, once it is ready for others. */
  database: z.union([z.number(), z.literal("outside")]).optional(),
});
export type Holder = z.infer<typeof holderSchema>;

export interface FolderLock {
  /** Changes what the other processes are told. */
  announce(holder: Holder): void;
  release(): Promise<void>;
}

/** A socket's path is limited to about 100 bytes, so a deep folder is reached through a link. */
async function withShortPath<T>(folder: string, work: (folder: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) + NAME_LENGTH < SOCKET_PATH_BYTES) return work(folder);
  const link = path.join(await fs.mkdtemp("/tmp/carrel-"), "lock");
  await fs.symlink(folder, link);
  return work(link).finally(() => fs.rm(path.dirname(link), { recursive: true }));
}

async function ask(socketPath: string): Promise<Holder | "contending" | "dead"> {
  try {
    const answer = await text(net.connect({ path: socketPath, signal: AbortSignal.timeout(ANSWER_MS) }));
    return answer ? holderSchema.parse(JSON.parse(answer)) : "contending";
  } catch (error) {
    const code = errorCode(error);
    if (code === "ECONNRESET" || code === "EPIPE") return "contending";
    if (code === "ABORT_ERR" || code === "EAGAIN") return { stay: "server" };
    if (code !== "ECONNREFUSED" && code !== "ENOENT") throw error;
    await fs.rm(socketPath, { force: true });
    return "dead";
  }
}

/** Each contender listens before it asks the others. Of two at once, at least one finds the other and steps back. */
async function contend(folder: string, shortFolder: string, as: Holder): Promise<FolderLock | Holder | undefined> {
  const name = randomBytes(NAME_LENGTH / 2).toString("hex");
  let answer = "";
  const server = net.createServer((socket) => socket.on("error", () => undefined).end(answer));
  await once(server.listen(path.join(shortFolder, name)), "listening");
  server.unref();
  const lock: FolderLock = {
    announce: (holder) => (answer = JSON.stringify({ ...holder, pid: process.pid })),
    async release() {
      server.close();
      await fs.rm(path.join(folder, name), { force: true });
    },
  };
  const others = (await fs.readdir(folder)).filter((other) => other !== name && other.length === NAME_LENGTH);
  const answers = await Promise.all(others.map((other) => ask(path.join(shortFolder, other))));
  // Another contender may have removed this socket as dead, in the instant between its making and its listening.
  if (answers.every((found) => found === "dead") && existsSync(path.join(folder, name))) {
    lock.announce(as);
    return lock;
  }
  await lock.release();
  return answers.find((found) => typeof found === "object");
}

/**
 * Takes the data folder, or tells who has it. The lock is a listening Unix socket: the kernel closes it when its
 * process dies, so a dead holder is never taken for a live one, whatever has become of its process id.
 */
export async function lockFolder(home: string, as: Holder): Promise<FolderLock | Holder> {
  const folder = path.join(home, "lock");
  await fs.mkdir(folder, { recursive: true, mode: 0o700 });
  for (;;) {
    const outcome = await withShortPath(folder, (shortFolder) => contend(folder, shortFolder, as));
    if (outcome) return outcome;
    await sleep(randomInt(10, 200));
  }
}
