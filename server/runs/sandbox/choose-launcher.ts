import { existsSync } from "node:fs";
import { CarrelError } from "@/lib/errors";
import { type Launcher, launchersFor } from "./launch";
import { startRunner } from "./runner";

/** The strongest confinement under which a real runner starts and connects on this machine. */
export async function chooseLauncher(runnerPath: string): Promise<Launcher> {
  if (!existsSync(runnerPath)) {
    throw new CarrelError("unavailable", `The sandbox runner is missing from ${runnerPath}. Build Carrel again.`);
  }
  let output = "";
  for (const launcher of launchersFor(runnerPath)) {
    const runner = startRunner({ launcher, silenceMs: 0 });
    await runner.started;
    const works = runner.state === "ready";
    runner.kill();
    await runner.exited;
    if (works) return launcher;
    output = runner.startupOutput;
  }
  const reason = /^(\w*Error|spawn)\b.*$/m.exec(output)?.[0].slice(0, 300) ?? "it gave no reason";
  throw new CarrelError("unavailable", `The sandbox runner cannot start: ${reason}`);
}
