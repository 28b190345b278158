import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { runAs } from "../../platform/actor";
import { type Db, inInstallation } from "../../platform/database";
import { onChange } from "../../platform/events";
import { logFailure } from "../../platform/log";
import { type MailSettings, mailSettingsSchema } from "../../platform/mail-settings";
import { readSetting, type Setting } from "../../platform/settings";
import { type Network, setChosenNetwork } from "../../platform/site";
import { INSTALLATION } from "../../workspaces/operator";

const RETRY_MS = 500;

export const hostsSetting: Setting<string[]> = { key: "allowed-hosts", schema: z.array(z.string()), initial: [] };

/** Its row exists only while a mail server is chosen. */
export const mailSetting: Setting<MailSettings | undefined> = {
  key: "mail",
  schema: mailSettingsSchema,
  initial: undefined,
};

export async function readChosenNetwork(db: Db): Promise<Network> {
  return { allowHosts: await readSetting(db, hostsSetting), mail: await readSetting(db, mailSetting) };
}

let lastLoad: Promise<unknown> = Promise.resolve();

/** Puts what is stored in force in this process. In turn, so that an older reading never replaces a newer one. */
export function loadNetwork(): Promise<void> {
  const load = lastLoad.then(async () =>
    setChosenNetwork(await runAs({ kind: "system" }, () => inInstallation(readChosenNetwork))),
  );
  lastLoad = load.catch(() => undefined);
  return load;
}

/** Keeps `site()` in line with the operator's choices, whichever process stored them. Returns the way to stop. */
export async function followNetwork(): Promise<() => Promise<void>> {
  let stopped = false;
  // A notice comes once, and giving up on it would leave a removed host allowed.
  const loadUntilDone = async (): Promise<void> => {
    while (!stopped) {
      try {
        return await loadNetwork();
      } catch (error) {
        logFailure("reading the allowed hosts and the mail server", error);
        await sleep(RETRY_MS);
      }
    }
  };
  const unsubscribe = onChange(INSTALLATION, ({ topic }) => {
    if (topic === "network") void loadUntilDone();
  });
  const stop = async (): Promise<void> => {
    stopped = true;
    unsubscribe();
    await lastLoad;
  };
  await loadNetwork().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return stop;
}
