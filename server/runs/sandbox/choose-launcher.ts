import { existsSync } from "node:fs";
import { CarrelError } from "@/lib/errors";
import { type Launcher, launchersFor } from "./launch";
import { startRunner } from "./runner";

/** A trial costs a process, so one that succeeded is not repeated for the same choice. */
const chosen = new Map<string, Launcher>();

/** The strongest confinement under which a real runner starts and connects on this machine. */
export async function chooseLauncher(runnerPath: string): Promise<Launcher> {
  if (!existsSync(runnerPath)) {
    throw new CarrelError("unavailable", `The sandbox runner is missing from ${runnerPath}. Build Carrel again.`);
  }
  const launchers = launchersFor(runnerPath);
  const choice = JSON.stringify(launchers);
  const known = chosen.get(choice);
  if (known) return known;
  let output = "";
  for (const launcher of launchers) {
    const runner = startRunner({ launcher, silenceMs: 0 });
    await runner.started;
    const works = runner.state === "ready";
    runner.kill();
    await runner.exited;
    if (works) {
      chosen.set(choice, launcher);
      return launcher;
    }
    output = runner.startupOutput;
  }
  const reason = /^(\w*Error|spawn)\b.*$/m.exec(output)?.[0].slice(0, 300) ?? "it gave no reason";
  throw new CarrelError("unavailable", `The sandbox runner cannot start: ${reason}`);
}
