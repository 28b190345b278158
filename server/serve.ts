import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { CarrelError } from "@/lib/errors";
import { startPages } from "./pages";
import type { Config } from "./platform/config";
import { installationSecret, lockForServer, startOwnPostgres } from "./platform/installation";
import { listen } from "./platform/listen";
import { logFailure } from "./platform/log";
import { migrate } from "./platform/migrate";
import type { NewSample } from "./sample/build-sample";

/** How long the features get to finish. Past it the database stops anyway, and nothing acknowledged is lost (P9). */
const HOST_STOP_MS = 15_000;

export interface Ready {
  url: string;
  /** Until the operator's account exists. */
  setupLink: string | undefined;
  /** When this start made the sample company. */
  demo: NewSample | undefined;
}

export interface ServeOptions {
  demo: boolean;
  /** Stops the server, also half-way through its start. */
  signal: AbortSignal;
  onProgress: (step: string) => void;
  onReady: (ready: Ready) => void;
}

type Stop = () => Promise<void>;

interface Database {
  url: string;
  port: number | "outside";
  /** Settles if the embedded Postgres ends. */
  ended: Promise<unknown>;
}

async function startDatabase(config: Config, { signal, onProgress }: ServeOptions, stops: Stop[]): Promise<Database> {
  if (config.databaseUrl) {
    onProgress("Connecting to the database");
    return { url: config.databaseUrl, port: "outside", ended: new Promise(() => undefined) };
  }
  onProgress(`Starting the database in ${config.home}`);
  const postgres = await startOwnPostgres(config.home, signal);
  stops.push(() => postgres.stop());
  return postgres;
}

async function welcome(url: string, { demo, onProgress }: ServeOptions): Promise<Ready> {
  const [{ setupLink }, { ensureDemo }] = await Promise.all([import("./workspaces/setup"), import("./sample/demo")]);
  if (demo) onProgress("Preparing the sample company");
  return { url, setupLink: await setupLink(), demo: demo ? await ensureDemo() : undefined };
}

async function startAndWait(config: Config, options: ServeOptions, stops: Stop[]): Promise<void> {
  const { signal, onProgress, onReady } = options;
  const stopAsked = once(signal, "abort");
  const lock = await lockForServer(config.home, signal);
  stops.push(() => lock.release());
  const listener = await listen(config);
  try {
    const database = await startDatabase(config, options, stops);
    await migrate(database.url);
    const secret = await installationSecret(config);
    lock.announce({ stay: "server", database: database.port });

    signal.throwIfAborted();
    onProgress("Starting the server");
    // Loaded this late so that a start that cannot work is refused at once.
    const { startHost } = await import("./main");
    const pages = await startPages(listener.url, listener.port);
    signal.throwIfAborted();
    const { allowHosts, mail, trustedProxies, callsAMinute } = config;
    const site = { url: listener.url, allowHosts, mail, trustedProxies, callsAMinute };
    const machine = { ...config, port: listener.port };
    const stopHost = await startHost({
      server: listener.server,
      site,
      databaseUrl: database.url,
      secret,
      machine,
      pages,
    });
    stops.push(() => Promise.race([stopHost(), sleep(HOST_STOP_MS, undefined, { ref: false })]));
    signal.throwIfAborted();
    // A stop does not cut in between here and the report, since the sample's passwords can be told only once.
    const ready = await welcome(listener.url, options);
    listener.open();
    onReady(ready);

    await Promise.race([stopAsked, database.ended]);
    if (!signal.aborted) {
      throw new CarrelError("unavailable", `The database stopped: see ${config.home}/postgres/log, and start again.`);
    }
  } finally {
    lock.announce({ stay: "brief" });
    listener.close();
  }
}

/** Serves until the signal aborts. However it ends, all that it started has stopped by then. */
export async function serve(config: Config, options: ServeOptions): Promise<void> {
  const stops: Stop[] = [];
  try {
    await startAndWait(config, options, stops);
  } catch (error) {
    if (!options.signal.aborted) throw error;
  } finally {
    for (const stop of stops.reverse()) await stop().catch((error: unknown) => logFailure("stopping", error));
  }
}
