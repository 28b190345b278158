import fs from "node:fs";
import net from "node:net";
import path from "node:path";

export function listFolder(...parts: string[]) {
  const folder = path.join(...parts);
  return fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
}

export function pidFile(home: string) {
  return path.join(home, "postgres", "data", "postmaster.pid");
}

export function postgresOf(home: string) {
  const lines = fs.readFileSync(pidFile(home), "utf8").split("\n");
  return { pid: Number(lines[0]), port: Number(lines[3]) };
}

export function isListening(port: number | string) {
  return new Promise<boolean>((resolve) => {
    const socket = net.connect(Number(port), "127.0.0.1");
    socket.on("error", () => resolve(false)).on("connect", () => resolve(Boolean(socket.destroy())));
  });
}
