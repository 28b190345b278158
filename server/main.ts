import type { Server } from "node:http";
import { ROOM_SOCKET_PATH } from "@/lib/editor/room-socket";
import { type Doors, mountDoors } from "./api/doors";
import { roomSocketDoor } from "./api/room-socket";
import { withSignIn } from "./api/sign-in-door";
import { TRPC_PATH, trpcSocketDoor } from "./api/trpc-door";
import { runAs } from "./platform/actor";
import { openDatabase } from "./platform/database";
import { listenForChanges } from "./platform/events";
import { startJobs } from "./platform/jobs";
import { adoptSecret } from "./platform/secrets";
import { setSite, type Site } from "./platform/site";
import { closeDocuments } from "./rooms/live-documents";

export interface HostSettings {
  /** Already listening, with no handlers of its own. */
  server: Server;
  site: Site;
  /** Already migrated. */
  databaseUrl: string;
  secret: string;
  pages: Doors["pages"];
}

/** Wires the features together and serves them. Returns the way to stop. */
export async function startHost({
  server,
  site,
  databaseUrl,
  secret,
  pages,
}: HostSettings): Promise<() => Promise<void>> {
  const started: (() => Promise<void> | void)[] = [];
  const stop = async (): Promise<void> => {
    for (const stopPart of started.splice(0).reverse()) await stopPart();
  };
  try {
    setSite(site);
    started.push(await openDatabase(databaseUrl));
    await runAs({ kind: "system" }, () => adoptSecret(secret));
    started.push(await listenForChanges(databaseUrl));
    started.push(closeDocuments);
    started.push(await startJobs(databaseUrl, []));
    started.push(
      mountDoors(server, {
        pages: withSignIn(pages),
        posts: {},
        sockets: {
          [TRPC_PATH]: trpcSocketDoor(),
          [ROOM_SOCKET_PATH]: roomSocketDoor(() => () => undefined),
        },
      }),
    );
    return stop;
  } catch (error) {
    await stop();
    throw error;
  }
}
