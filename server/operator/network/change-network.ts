import type { Db } from "../../platform/database";
import { publish } from "../../platform/events";
import { asOperatorIn, INSTALLATION, type Operator } from "../../workspaces/operator";
import { loadNetwork } from "./network-settings";

/** One change at a time. It is in force in this process on return, and in the others as they hear of it. */
export async function changeNetwork(operator: Operator, change: (db: Db) => Promise<void>): Promise<void> {
  await asOperatorIn(operator, INSTALLATION, async (db) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('network settings'))`;
    await change(db);
    await publish(db, { topic: "network" });
  });
  await loadNetwork();
}
