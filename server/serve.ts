import path from "node:path";
import { startHost } from "./main";
import { startPages } from "./pages";
import type { Config } from "./platform/config";
import { prepareDataFolder, storedSecret } from "./platform/data-folder";
import { startEmbeddedPostgres } from "./platform/embedded-postgres";
import { listen } from "./platform/listen";
import { migrate } from "./platform/migrate";

export async function serve(config: Config, stopped: Promise<unknown>): Promise<void> {
  await prepareDataFolder(config.home);
  const listener = await listen(config);
  const postgres = await startEmbeddedPostgres(
    path.join(config.home, "postgres"),
    await storedSecret(config.home, "postgres.key"),
  );
  try {
    await migrate(postgres.url);
    const stop = await startHost({
      server: listener.server,
      site: { url: listener.url, allowHosts: config.allowHosts },
      databaseUrl: postgres.url,
      secret: config.secret ?? (await storedSecret(config.home, "secret.key")),
      pages: await startPages(listener.url, listener.port),
    });
    listener.open();
    console.log(`Carrel is ready at ${listener.url}`);
    await stopped;
    listener.close();
    await stop();
  } finally {
    listener.close();
    await postgres.stop();
  }
}
