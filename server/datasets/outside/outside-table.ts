import { z } from "zod";
import { type Connection, type Credentials, type Relation, tlsSchema } from "@/lib/data/outside-connection";
import { CarrelError } from "@/lib/errors";
import type { DatasetRecord } from "../../access/dataset-record";
import type { Db } from "../../platform/database";
import { decryptAtRest, encryptAtRest } from "../../platform/secrets";

const linksSchema = z.array(z.object({ fieldId: z.string(), name: z.string(), number: z.int() }));
/** The outside column that each field stands for. */
export type Links = z.infer<typeof linksSchema>;

/** Where a live dataset's rows are. It holds the password, so no route returns it. */
export interface OutsideTable {
  connection: Connection;
  relation: Relation;
  oid: string;
  links: Links;
}

/** The address is part of the place, so that the password does not open for another one. */
function placeOf(datasetId: string, { host, port }: Pick<Connection, "host" | "port">): string {
  return `outside-table ${datasetId} ${host} ${port}`;
}

export function storedCredentials(
  datasetId: string,
  connection: Connection,
): Pick<Credentials, "password" | "tls"> & { certificate: string | null } {
  const { password, tls, certificate = null } = connection;
  return { password: encryptAtRest(password, placeOf(datasetId, connection)), tls, certificate };
}

export async function loadOutsideTable(db: Db, { id, name }: DatasetRecord): Promise<OutsideTable> {
  const row = await db.outsideTable.findUnique({ where: { datasetId: id } });
  if (!row) throw new CarrelError("not_found", `"${name}" is not a live dataset.`);
  const { host, port, database, user, schema, table, oid } = row;
  const credentials = {
    password: decryptAtRest(row.password, placeOf(id, row)),
    tls: tlsSchema.parse(row.tls),
    certificate: row.certificate ?? undefined,
  };
  const connection = { host, port, database, user, ...credentials };
  return { connection, relation: { schema, table }, oid, links: linksSchema.parse(row.links) };
}
