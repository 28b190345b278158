import ipaddr from "ipaddr.js";
import { CarrelError } from "@/lib/errors";
import { record } from "../../journal/record";
import { isHost } from "../../platform/config";
import { readSetting, writeSetting } from "../../platform/settings";
import type { Network } from "../../platform/site";
import type { Operator } from "../../workspaces/operator";
import { changeNetwork } from "./change-network";
import { hostsSetting } from "./network-settings";

const MAX_HOSTS = 200;
/** An address may hold `;`, `!` or a quote in its host, but no host has one: such an entry is a slip of the hand. */
const HOST_CHARACTERS = /^[\w.:[\]-]+$/;

/** As an address spells it, so that the list shows what is really allowed and holds no host twice. */
function spell(text: string): string | undefined {
  const entry = text.trim().toLowerCase();
  const written = ipaddr.IPv6.isValid(entry) ? `[${entry}]` : entry;
  const url = isHost(entry) && !/[,@?#\\]|:0*$/.test(written) && URL.parse(`http://${written}`);
  if (!url) return undefined;
  const port = /:(\d+)$/.exec(written)?.[1];
  return port ? `${url.hostname}:${Number(port)}` : url.hostname;
}

function isFixed(host: string, fixed: Network): boolean {
  return fixed.allowHosts.some((entry) => spell(entry) === host);
}

export async function allowHost(operator: Operator, fixed: Network, text: string): Promise<{ host: string }> {
  const host = spell(text);
  if (!host || !HOST_CHARACTERS.test(host)) {
    const form = "Give one host or host:port, such as 10.0.0.5:11434, with no http://, path, range or wildcard.";
    throw new CarrelError("invalid_input", form);
  }
  await changeNetwork(operator, async (db) => {
    const hosts = await readSetting(db, hostsSetting);
    if (hosts.includes(host) || isFixed(host, fixed)) throw new CarrelError("conflict", `${host} is allowed already.`);
    if (hosts.length >= MAX_HOSTS)
      throw new CarrelError("too_large", `At most ${MAX_HOSTS} hosts can be allowed: remove one first.`);
    await writeSetting(db, hostsSetting, [...hosts, host]);
    record(db, { type: "network.host_allowed", host });
  });
  return { host };
}

export async function removeHost(operator: Operator, fixed: Network, text: string): Promise<{ host: string }> {
  const host = spell(text) ?? text;
  await changeNetwork(operator, async (db) => {
    const hosts = await readSetting(db, hostsSetting);
    if (!hosts.includes(host)) {
      throw isFixed(host, fixed)
        ? new CarrelError("conflict", `${host} comes from CARREL_ALLOW_HOSTS, and can be removed only there.`)
        : new CarrelError("not_found", `${host} is not among the allowed hosts.`);
    }
    const others = hosts.filter((other) => other !== host);
    await writeSetting(db, hostsSetting, others);
    record(db, { type: "network.host_removed", host });
  });
  return { host };
}
