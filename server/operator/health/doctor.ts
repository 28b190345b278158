import { CarrelError } from "@/lib/errors";
import { type Config, readConfig } from "../../platform/config";
import { listen, siteUrl } from "../../platform/listen";
import { chooseLauncher } from "../../runs/sandbox/choose-launcher";
import { RUNNER_PATH } from "../../runs/sandbox/pool";
import { describeTier } from "../../runs/sandbox/tiers";
import { type Check, check, type Health, healthOf, ok, problem } from "./check";
import { checkAddress, checkFolder, checkNode, checkSandboxes } from "./check-machine";
import { surveyFolder } from "./survey-folder";
import { usesFolder, visitDatabase } from "./visit-database";

function causeOf(error: unknown): string {
  if (error instanceof CarrelError) return error.message;
  throw error;
}

async function tryPort(config: Config): Promise<Check> {
  try {
    (await listen(config)).close();
    return check("port", ok(config.port === 0 ? "The server takes any free port." : `Port ${config.port} is free.`));
  } catch (error) {
    return check(
      "port",
      problem(`The server could not listen on ${config.host}, port ${config.port}.`, causeOf(error)),
    );
  }
}

async function trySandbox(): Promise<Check> {
  try {
    return checkSandboxes({ tier: describeTier((await chooseLauncher(RUNNER_PATH)).tier) });
  } catch (error) {
    return check("sandboxes", problem(causeOf(error), "Install Carrel again, or in a clone run `npm run build`."));
  }
}

async function checkInstallation(config: Config, signal: AbortSignal): Promise<Check[]> {
  const folder = await surveyFolder(config.home);
  const { checks, servers, isHeld } = await visitDatabase(config, !folder.failure, signal);
  if (isHeld && servers.length > 0) return checks;
  // No report speaks for this folder, so find out what a server that started here would meet.
  const here = [
    checkFolder({ folder }),
    checkNode({ node: process.versions.node }),
    await trySandbox(),
    ...(isHeld || servers.some((server) => usesFolder(server, config.home)) ? [] : [await tryPort(config)]),
  ];
  if (URL.canParse(`http://${config.host}`) || URL.canParse(`http://[${config.host}]`))
    here.push(checkAddress({ ...config, url: siteUrl(config, config.port) }));
  const reported = new Map(checks.map((each) => [each.id, each]));
  for (const each of here) {
    if (!reported.has(each.id) || each.status === "problem") reported.set(each.id, each);
  }
  return [...reported.values()];
}

/** The health page's checks, and those that matter only when the server will not start. */
export async function doctor(env: Record<string, string | undefined>, signal: AbortSignal): Promise<Health> {
  let config: Config;
  try {
    config = readConfig(env);
  } catch (error) {
    const remedy = "Correct that variable, or unset it, and run this again for the other checks.";
    return healthOf([check("settings", problem(causeOf(error), remedy))]);
  }
  return diagnose(config, signal);
}

export async function diagnose(config: Config, signal: AbortSignal): Promise<Health> {
  const checks = await checkInstallation(config, signal);
  if (checks.some(({ id }) => id === "settings")) return healthOf(checks);
  return healthOf([check("settings", ok("The environment's settings are well formed.")), ...checks]);
}
