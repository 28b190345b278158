import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { launch, root } from "./carrel-process";

function findNginx() {
  const found = ["nginx", "/usr/sbin/nginx"].find((program) => spawnSync(program, ["-v"]).status === 0);
  if (!found) throw new Error("This test needs nginx. On Debian or Ubuntu: apt-get install nginx");
  return found;
}

async function documentedBlock(changes: Record<string, string>) {
  let block = /```nginx\n(.*?)```/s.exec(await fs.readFile(path.join(root, "docs/reverse-proxy.md"), "utf8"))[1];
  for (const [from, to] of Object.entries(changes)) {
    expect(block).toContain(from);
    block = block.replaceAll(from, to);
  }
  expect(block.match(/listen (?!127\.0\.0\.1:).*/), "it listens only on loopback").toBeNull();
  return block;
}

/** The documented settings, with only their ports and paths changed. */
export async function startNginx(folder: string, ports: { plain: number; tls: number; carrel: number }) {
  const nginx = findNginx();
  const file = (name: string) => path.join(folder, name);
  const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=carrel -addext subjectAltName=IP:127.0.0.1";
  const outputs = ["-keyout", file("privkey.pem"), "-out", file("fullchain.pem")];
  execFileSync("openssl", [...request.split(" "), ...outputs], { stdio: "pipe" });
  const block = await documentedBlock({
    "127.0.0.1:3000": `127.0.0.1:${ports.carrel}`,
    "listen 80": `listen 127.0.0.1:${ports.plain}`,
    "listen 443": `listen 127.0.0.1:${ports.tls}`,
    "/etc/ssl/carrel": folder,
    "/var/log/nginx": folder,
  });
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${file(use)};`);
  const main = `daemon off; pid ${file("nginx.pid")}; error_log stderr notice; events {}`;
  await fs.writeFile(file("nginx.conf"), `${main}\nhttp {\naccess_log off; ${temporary.join(" ")}\n${block}}`);
  const running = launch([nginx, "-e", "stderr", "-p", folder, "-c", file("nginx.conf")], {});
  await running.waitFor(/start worker process/);
  return {
    certificateFile: file("fullchain.pem"),
    logs: async () =>
      (await fs.readFile(file("carrel.access.log"), "utf8")) + (await fs.readFile(file("carrel.error.log"), "utf8")),
    async stop() {
      running.child.kill("SIGTERM");
      await running.ended;
    },
  };
}
