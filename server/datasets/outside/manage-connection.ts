import type { Connection, Credentials, Relation } from "@/lib/data/outside-connection";
import { holdOwnDataset, loadDataset, requireOwner } from "../../access/dataset-record";
import { record } from "../../journal/record";
import { inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { isLive } from "../dataset-table";
import { loadOutsideTable, storedCredentials } from "./outside-table";
import { readOutside } from "./read-outside";

type SourceView = Omit<Connection, "password"> & Relation;

/** For the owner alone. Null when the dataset was uploaded. */
export function describeSource(datasetId: string): Promise<SourceView | null> {
  return inWorkspace(async (db) => {
    const dataset = requireOwner(await loadDataset(db, datasetId));
    if (!isLive(dataset)) return null;
    const { connection, relation } = await loadOutsideTable(db, dataset);
    const { host, port, database, user, tls, certificate } = connection;
    return { host, port, database, user, tls, certificate, ...relation };
  });
}

/**
 * Stores them once they work. The address, user and table never change, since the grants were signed for those rows.
 * TLS changes only with a password, so that a later owner cannot have the stored one sent in the clear.
 */
export async function changeCredentials(datasetId: string, credentials: Credentials): Promise<void> {
  const before = await inWorkspace(async (db) => loadOutsideTable(db, requireOwner(await loadDataset(db, datasetId))));
  const { password, tls, certificate } = credentials;
  const connection = { ...before.connection, password, tls, certificate };
  await readOutside(connection, () => Promise.resolve());
  await inWorkspace(async (db) => {
    await holdOwnDataset(db, datasetId);
    await db.outsideTable.update({ where: { datasetId }, data: storedCredentials(datasetId, connection) });
    record(db, { type: "dataset.credentials_changed", datasetId, tls });
    await publish(db, { topic: "datasets" });
  });
}
