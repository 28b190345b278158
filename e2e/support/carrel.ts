import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { carrelCommand, type Env, launch, type Launched } from "./carrel-process";
import { pidFile } from "./data-folder";
import { addUserHere, freeNames } from "./operator";

export interface User {
  email: string;
  password: string;
  apiKey: string;
  workspace: string;
  /** The server that the account is on. */
  url: string;
}

export interface CarrelOptions {
  demo?: boolean;
  env?: Env;
}

export const READY = /Carrel is ready at (\S+)\n/;

async function endAll(launched: Launched[]) {
  for (const { child } of launched) child.kill("SIGTERM");
  await Promise.all(launched.map(({ ended }) => ended));
}

/** The built `carrel` command, on a temporary data folder of its own. Nothing runs until `start`. */
export async function newCarrel({ demo = false, env = {} }: CarrelOptions = {}) {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-e2e-"));
  const settings: Env = { CARREL_HOME: path.join(scratch, "home"), PORT: "0", ...env };
  const launched: Launched[] = [];
  let server: Launched | undefined;

  const carrel = {
    url: "",
    home: String(settings.CARREL_HOME),
    /** A folder for the test's own files. */
    scratch,

    /** All that the latest server has printed, on both streams. */
    output: () => server?.printed.output ?? "",

    /** Starts a `carrel` command without waiting for it. */
    launch(args: string[], extraEnv: Env = {}, command = carrelCommand) {
      const running = launch([...command, ...args], { ...settings, ...extraEnv });
      launched.push(running);
      return running;
    },

    /** Waits until the server is ready. After a stop or a kill, it comes back at the same address. */
    async start() {
      server = carrel.launch(demo ? ["serve", "--demo"] : ["serve"]);
      carrel.url = (await server.waitFor(READY))[1];
      if (!settings.CARREL_URL) settings.PORT = new URL(carrel.url).port;
    },

    async stop(signal: NodeJS.Signals = "SIGTERM") {
      server?.child.kill(signal);
      return server?.ended;
    },

    /** `kill -9` of the server, which leaves its Postgres running. */
    kill: () => carrel.stop("SIGKILL"),

    /** Runs a `carrel` command against this server, as the user if there is one. Gives its status and output. */
    run(args: string[], user?: Pick<User, "apiKey">, extraEnv: Env = {}) {
      return carrel.launch(args, { CARREL_URL: carrel.url, CARREL_API_KEY: user?.apiKey, ...extraEnv }).ended;
    },

    /** As `run`, with `--json`. Gives the parsed value, and fails unless the command succeeds. */
    async json(args: string[], user?: Pick<User, "apiKey">, extraEnv: Env = {}) {
      const { status, stdout, output } = await carrel.run([...args, "--json"], user, extraEnv);
      if (status !== 0) throw new Error(`carrel ${args.join(" ")} ended with ${status}:\n${output}`);
      return JSON.parse(stdout);
    },

    async addUser(email: string, workspace: string, admin = false): Promise<User> {
      return { ...(await addUserHere(settings, { email, workspace, admin })), workspace, url: carrel.url };
    },

    /** As `addUser`, through `carrel user add` itself. */
    async addUserByCommand(email: string, workspace: string, admin = false): Promise<User> {
      const added = await carrel.json(["user", "add", email, "--workspace", workspace, ...(admin ? ["--admin"] : [])]);
      return { ...added, workspace, url: carrel.url };
    },

    /** Clears away what would be in the next test's way. False if this server cannot serve another. */
    async makeReusable() {
      if (!server || server.child.exitCode !== null || server.child.killed) return false;
      await endAll(launched.filter((running) => running !== server));
      for (const name of await fs.readdir(scratch)) {
        if (name !== "home") await fs.rm(path.join(scratch, name), { recursive: true });
      }
      return freeNames(carrel.home);
    },

    async dispose() {
      await endAll(launched);
      // Only a start stops the Postgres that a kill left behind.
      if (existsSync(pidFile(carrel.home))) {
        settings.PORT = "0";
        await carrel.start();
        await carrel.stop();
      }
      await fs.rm(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  return carrel;
}

export type Carrel = Awaited<ReturnType<typeof newCarrel>>;
