import { spawn } from "node:child_process";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");
export const carrelCommand = [process.execPath, path.join(root, "dist", "carrel.js")];

export type Env = Record<string, string | undefined>;

/** A developer's own settings must never point a test at their real server or database. */
function cleanEnv() {
  // No test uses TLS, and reading extra certificates makes each of the many Node processes start slowly.
  const isSetting = (name: string) => /^(CARREL_|(PORT|HOST|DATABASE_URL|REDIS_URL|NODE_EXTRA_CA_CERTS)$)/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting(name)));
}

/** Starts a program in a process group of its own, and collects what it prints. */
export function launch([program, ...args]: string[], env: Env, cwd = root) {
  const child = spawn(program, args, { cwd, env: { ...cleanEnv(), ...env }, detached: true, stdio: "pipe" });
  child.stdin.end();
  const printed = { stdout: "", stderr: "", output: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      printed[stream] += text;
      printed.output += text;
      child.emit("printed");
    });
  }
  const ended = new Promise<typeof printed & { status: number | null }>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ ...printed, status }));
  });

  /** The first match in its output. Fails if the program ends without one. */
  function waitFor(pattern: RegExp) {
    return new Promise<RegExpExecArray>((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(printed.output);
        if (match) resolve(match);
      };
      child.on("printed", check);
      check();
      ended.then(({ output }) => reject(new Error(`It ended before printing ${pattern}:\n${output}`)), reject);
    });
  }
  return { child, printed, ended, waitFor };
}

export type Launched = ReturnType<typeof launch>;
