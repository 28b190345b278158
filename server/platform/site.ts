import type { MailSettings } from "./mail-settings";
import type { AddressRange } from "./trusted-proxies";

export interface Network {
  /** Private hosts that may be called, each as `host` or `host:port`. */
  allowHosts: readonly string[];
  /** Without it, no email is sent. */
  mail?: MailSettings;
}

export interface Site extends Network {
  /** The origin that people reach this server at, without a trailing slash. */
  url: string;
  trustedProxies?: readonly AddressRange[];
  /** For each caller. 0 is no limit, and unset the default. */
  callsAMinute?: number;
}

let current: Site | undefined;

/** Called once the server listens, since only then is its port known. */
export function setSite(site: Site): void {
  current = site;
}

/** As the environment set it, without what the operator chose in the browser. */
export function fixedSite(): Site {
  if (!current) throw new Error("The server is not listening yet.");
  return current;
}

let chosen: Network = { allowHosts: [] };

/** One array, changed in place, so that work which holds it between its retries loses a removed host too. */
const allowHosts: string[] = [];

export function setChosenNetwork(network: Network): void {
  chosen = network;
  if (current) site();
}

/** What is in force now: the environment's hosts and the chosen ones, and the environment's mail before the chosen. */
export function site(): Site {
  const fixed = fixedSite();
  allowHosts.splice(0, allowHosts.length, ...fixed.allowHosts, ...chosen.allowHosts);
  return { ...fixed, allowHosts, mail: fixed.mail ?? chosen.mail };
}
