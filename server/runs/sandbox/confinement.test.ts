import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs/promises";
import net from "node:net";
import path from "node:path";
import { text } from "node:stream/consumers";
import { build } from "esbuild";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { neverAborted, room, says, scriptedHost, useRunnerBundle } from "@/test/sandbox";
import { launch, launchersFor } from "./launch";
import { abilities, describeTier } from "./tiers";

const bundle = useRunnerBundle();

const PROBE = `
  const fs = require("node:fs");
  const attempt = (action) => Promise.resolve().then(action).then((result) => result !== false, () => false);
  const connect = (...target) => new Promise((resolve, reject) =>
    require("node:net").connect(...target).on("data", (data) => resolve(String(data) === "hello")).on("error", reject));
  require("node:stream/consumers").json(process.stdin).then(async ({ file, port, socket, pid }) => {
    const read = await attempt(() => fs.readFileSync(file, "utf8") === "secret");
    const wrote = await attempt(() => fs.appendFileSync(file, "!"));
    console.log(JSON.stringify({
      files: read || wrote,
      environment: "PLANTED_SECRET" in process.env,
      programs: await attempt(() => require("node:child_process").execFileSync(process.execPath, ["-v"])),
      network: await attempt(() => connect(port, "127.0.0.1")),
      unixSockets: await attempt(() => connect(socket)),
      signals: await attempt(() => process.kill(pid, 0)),
    }));
  });`;

async function listen(...address) {
  const server = net.createServer((socket) => socket.end("hello")).listen(...address);
  await once(server, "listening");
  onTestFinished(() => server.close());
  return server.address();
}

/** Things for the probe to reach for, all made here. */
async function makeTargets() {
  const folder = await fs.mkdtemp(path.join(bundle.folder, "t"));
  const [file, probe] = ["secret.txt", "probe.cjs"].map((name) => path.join(folder, name));
  await fs.writeFile(file, "secret");
  await fs.writeFile(probe, PROBE);
  const bystander = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => bystander.kill());
  stubEnv("PLANTED_SECRET", "secret");
  const { port } = await listen(0, "127.0.0.1");
  const socket = await listen(path.join(process.platform === "win32" ? "\\\\?\\pipe" : "", folder, "s"));
  return { probe, targets: { file, port, socket, pid: bystander.pid } };
}

async function reachedBy(child, targets) {
  child.stdin.end(JSON.stringify(targets));
  return JSON.parse(await text(child.stdout));
}

function stubEnv(name, value) {
  vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** The tiers that this machine permits, strongest first, each with the position of its first working launcher. */
async function availableTiers() {
  const script = path.join(bundle.folder, "empty.cjs");
  await fs.writeFile(script, "");
  const tiers = new Map();
  for (const [index, launcher] of launchersFor(script).entries()) {
    const [code] = await once(launch(launcher), "exit");
    if (code === 0 && !tiers.has(launcher.tier)) tiers.set(launcher.tier, index);
  }
  return tiers;
}

describe("confinement", () => {
  it("is probed by a script that reaches everything when unconfined", async () => {
    const { probe, targets } = await makeTargets();
    expect(Object.values(await reachedBy(spawn(process.execPath, [probe]), targets))).toEqual(Array(6).fill(true));
  });

  it("stops exactly what each available tier claims", async () => {
    const { probe, targets } = await makeTargets();
    const tiers = await availableTiers();
    expect([...tiers.keys()]).toContain("permission");
    for (const [name, index] of tiers) {
      const reached = await reachedBy(launch(launchersFor(probe)[index]), targets);
      const { stops, doesNotStop } = describeTier(name);
      for (const [ability, got] of Object.entries(reached)) {
        expect(got ? doesNotStop : stops, name).toContain(abilities[ability]);
      }
      expect(reached, name).toMatchObject({ files: false, environment: false, programs: false });
      if (name !== "permission") expect(reached, name).toMatchObject({ network: false, signals: false });
    }
  });

  it("is the strongest that works, wherever the runner lives", async () => {
    const folder = path.join(bundle.folder, "my home, é");
    await fs.mkdir(folder, { mode: 0o700 });
    await fs.copyFile(bundle.runnerPath, path.join(folder, "runner.cjs"));
    await fs.symlink(folder, path.join(bundle.folder, "link"), "junction");
    const runnerPath = path.join(bundle.folder, "link", "runner.cjs");
    const [strongest] = (await availableTiers()).keys();
    expect((await bundle.pool({ runnerPath })).tier.name).toBe(strongest);

    // As on a machine whose bubblewrap is refused namespaces, and which has no unshare.
    await fs.writeFile(path.join(folder, "bwrap"), "#!/bin/sh\nexit 1", { mode: 0o755 });
    stubEnv("PATH", folder);
    const pool = await bundle.pool({ runnerPath });
    expect(pool.tier.name).toBe("permission");
    expect(await pool.execute(room("a"), scriptedHost([says("Done")]), neverAborted)).toBe("finished");
  });
});

describe.runIf(process.platform !== "win32")("a runner under each available tier", () => {
  it("outlives Ctrl+C, and ends by itself when its host is killed", async () => {
    const outfile = path.join(bundle.folder, "host.cjs");
    // The host passes the runner's stderr to the test, where it closes once the runner and its wrappers are all gone.
    const contents = `
      import { launch, launchersFor } from "./launch";
      const child = launch(launchersFor(process.argv[2])[process.argv[3]]);
      process.on("SIGINT", () => child.stdin.write('{"jsonrpc":"2.0","id":"p","method":"ping"}\\n'));
      child.stdout.on("data", (line) => process.send(JSON.parse(line)));
      child.stdout.once("data", () => process.send("stderr", child.stderr));`;
    await build({ stdin: { contents, resolveDir: import.meta.dirname }, outfile, bundle: true, platform: "node" });

    for (const index of (await availableTiers()).values()) {
      const host = spawn(process.execPath, [outfile, bundle.runnerPath, index], {
        detached: true,
        stdio: ["ignore", "inherit", "inherit", "ipc"],
      });
      onTestFinished(() => host.kill("SIGKILL"));
      const heard = [];
      let runnerGone = false;
      host.on("message", (message, stderr) => {
        heard.push(message);
        stderr?.on("close", () => (runnerGone = true)).resume();
      });
      await expect.poll(() => heard).toContain("stderr");

      // A terminal sends Ctrl+C to the whole process group.
      process.kill(-host.pid, "SIGINT");
      await expect.poll(() => heard).toContainEqual({ jsonrpc: "2.0", id: "p", result: {} });
      expect(runnerGone).toBe(false);
      host.kill("SIGKILL");
      await expect.poll(() => runnerGone).toBe(true);
    }
  });
});
