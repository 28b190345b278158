import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type { TierName } from "./tiers";

/** One way to start a script under confinement. */
export interface Launcher {
  tier: TierName;
  program: string;
  args: string[];
}

const HEAP_MB = 256;

/** Where Node's shared libraries live. Under bubblewrap nothing else exists but Node and the script. */
const SYSTEM_PATHS = ["/usr", "/lib", "/lib64", "/etc/ld.so.cache", "/nix/store"];

/** The strongest first. Only starting one shows whether it works: the kernel or a container may refuse namespaces. */
export function launchersFor(scriptPath: string): Launcher[] {
  // The permission model and bind mounts both go by real paths.
  const node = realpathSync(process.execPath);
  const script = realpathSync(scriptPath);
  const launchers: Launcher[] = [];

  const bwrap = findLinuxProgram("bwrap");
  if (bwrap) {
    const args = [
      ...["--unshare-all", "--die-with-parent", "--cap-drop", "ALL"],
      ...SYSTEM_PATHS.flatMap((folder) => ["--ro-bind-try", folder, folder]),
      ...["--ro-bind", node, "/carrel/node", "--ro-bind", script, "/carrel/runner.cjs"],
      ...["--remount-ro", "/", "--chdir", "/"],
      ...["/carrel/node", ...nodeArgs("/carrel/runner.cjs")],
    ];
    launchers.push({ tier: "bubblewrap", program: bwrap, args });
  }

  const unshare = findLinuxProgram("unshare");
  if (unshare) {
    const args = ["--net", "--ipc", "--pid", "--fork", "--kill-child", node, ...nodeArgs(script)];
    launchers.push({ tier: "unshare", program: unshare, args: ["--user", ...args] });
    // Root can make the other namespaces even where user namespaces are disabled.
    if (process.getuid?.() === 0) launchers.push({ tier: "unshare", program: unshare, args });
  }

  return [...launchers, { tier: "permission", program: node, args: nodeArgs(script) }];
}

export function launch({ program, args }: Launcher): ChildProcessWithoutNullStreams {
  return spawn(program, args, {
    // Next's types declare NODE_ENV as always present.
    env: Object.create(null) as NodeJS.ProcessEnv,
    cwd: path.parse(program).root,
    // In a session of its own it has no terminal, so Ctrl+C reaches only the host, which then ends it in good order.
    detached: true,
    windowsHide: true,
  });
}

/** Ends the whole process group, since bubblewrap and unshare run the script as a descendant. */
export function killLaunched(child: ChildProcessWithoutNullStreams): void {
  // Once the process is reaped, its id may be someone else's.
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // Windows has no process groups, and macOS refuses a group whose members have all just died.
    child.kill("SIGKILL");
  }
}

function nodeArgs(script: string): string[] {
  const stable = process.allowedNodeEnvironmentFlags.has("--permission");
  return [
    stable ? "--permission" : "--experimental-permission",
    `--allow-fs-read=${script}`,
    `--max-old-space-size=${HEAP_MB}`,
    "--no-warnings",
    script,
  ];
}

function findLinuxProgram(name: string): string | undefined {
  if (process.platform !== "linux") return undefined;
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, name))
    .find((file) => existsSync(file));
}
