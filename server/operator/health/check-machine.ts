import { engines } from "@/package.json";
import { isLoopback } from "../../platform/mail-settings";
import { counted, describeBytes } from "./amounts";
import { type Check, check, type Finding, ok, problem, warning } from "./check";
import type { ServerReport } from "./server-report";

const LOW_BYTES = 2e9;
const FULL_BYTES = 2e8;
const OLDEST_NODE = engines.node.replace(">=", "");

function judgeFolder({ failure, freeBytes = 0 }: ServerReport["folder"]): Finding {
  if (failure) {
    const remedy = "Run Carrel as the folder's owner, or set CARREL_HOME to a folder that can be written to.";
    return problem(`The data folder cannot be written to: ${failure}.`, remedy);
  }
  const remedy = "Free some space, or move the folder to a larger disk and set CARREL_HOME.";
  if (freeBytes < FULL_BYTES) return problem("The data folder's disk is all but full.", remedy);
  if (freeBytes < LOW_BYTES) return warning("The data folder's disk is running out of space.", remedy);
  return ok("The data folder can be written to, and its disk has space.");
}

export function checkFolder({ folder }: Pick<ServerReport, "folder">): Check {
  const free = folder.freeBytes === undefined ? "Unknown" : describeBytes(folder.freeBytes);
  return check("folder", judgeFolder(folder), { Path: folder.path, Free: free });
}

export function checkNode({ node }: Pick<ServerReport, "node">): Check {
  if (node.localeCompare(OLDEST_NODE, "en", { numeric: true }) >= 0)
    return check("node", ok(`Node ${node} is supported.`));
  return check("node", problem(`Node ${node} is too old for Carrel.`, `Install Node ${OLDEST_NODE} or later.`));
}

type Address = Pick<ServerReport, "url" | "host" | "port">;

function judgeAddress({ url, host }: Address): Finding {
  const { protocol, hostname } = new URL(url);
  const useHttps = "Put a proxy that speaks HTTPS in front, and set CARREL_URL to its address.";
  if (protocol === "https:") return ok("The public address uses HTTPS.");
  if (!isLoopback(hostname)) return warning("Passwords and data cross the network unencrypted.", useHttps);
  if (isLoopback(host)) return ok("Only this machine can reach the server.");
  return warning("The server is open to the network, but its links lead to localhost.", useHttps);
}

export function checkAddress(address: Address): Check {
  const listens = `${address.host}, port ${address.port}`;
  return check("address", judgeAddress(address), { Address: address.url, "Listens on": listens });
}

/** Without `sandboxes` where no server runs. */
type Confinement = Pick<ServerReport, "tier"> & Partial<Pick<ServerReport, "sandboxes">>;

function judgeSandboxes({ tier, sandboxes }: Confinement): Finding {
  if (sandboxes?.failing) {
    const remedy = "Search the server's log for “sandboxes keep failing”, check its free memory, and restart Carrel.";
    return problem("Sandboxes keep ending unasked.", remedy);
  }
  if (sandboxes && sandboxes.queued > 0 && sandboxes.live >= sandboxes.max) {
    const remedy = "If this lasts, lower the workspaces' quotas on concurrent runs.";
    return warning(`Every sandbox is taken, with ${counted(sandboxes.queued, "run")} waiting.`, remedy);
  }
  if (tier.name === "bubblewrap") return ok("Agents run under bubblewrap, the strongest tier.");
  return warning(
    `Agents run under the weaker tier ${tier.name}.`,
    "On Linux, install the bubblewrap package, allow user namespaces, and restart Carrel.",
  );
}

export function checkSandboxes(confinement: Confinement): Check {
  const { tier, sandboxes } = confinement;
  return check("sandboxes", judgeSandboxes(confinement), {
    Live: sandboxes ? `${sandboxes.live} of ${sandboxes.max}, and ${sandboxes.warm} kept warm` : 0,
    Tier: tier.name,
    "Does not stop": tier.doesNotStop,
  });
}
