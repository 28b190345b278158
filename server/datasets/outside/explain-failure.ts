import pg from "pg";
import { CarrelError } from "@/lib/errors";
import { queryFailure } from "../query/read-rows";

/** By SQLSTATE or its class, by Node's error code, or by the driver's message where it gives no code. */
const CAUSES: [RegExp, string][] = [
  [/^28P01$|^SASL:.*password/, "The outside database refused the user name or password."],
  [/^28...$/, "The outside database does not accept this user from Carrel's address with this TLS choice."],
  [/^3D000$/, "The outside server has no database of that name."],
  [/^(42P01|3F000)$/, "The table or view does not exist in the outside database."],
  [/^42501$/, "The outside database does not let Carrel's user read that."],
  [/^25006$/, "The view tries to write, and Carrel only reads."],
  [/^(53300|57P0.)$/, "The outside database is not taking connections now."],
  [/^22...$/, "The outside database could not compute a value of the table or view."],
  [/^(ENOTFOUND|EAI_AGAIN)$/, "The outside database's host name was not found."],
  [/^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH)$/, "Nothing answers at the outside database's address."],
  [/^(ETIMEDOUT|timeout expired)$/, "The outside database did not answer in time."],
  [/^The server does not support SSL/, "The outside database does not offer TLS."],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, "The outside database's certificate is for another host name."],
  [
    /^[A-Z_]*(CERT|SIGNATURE)[A-Z_]*$/,
    "The outside database's certificate is not from a trusted authority, or has expired.",
  ],
];

/** In Carrel's own words. The server's and the driver's can quote a cell, an address or a user, so they go nowhere. */
export function explainFailure(error: unknown): CarrelError {
  if (error instanceof CarrelError) return error;
  const ofQuery = queryFailure(error);
  if (ofQuery) return ofQuery;
  const isServers = error instanceof pg.DatabaseError;
  const code = error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
  const sign = code ?? (error instanceof Error && !isServers ? error.message : "");
  const other = isServers
    ? "The outside database reported an error. Its own log says which."
    : "The connection to the outside database broke, or what answers there is not Postgres.";
  return new CarrelError("unavailable", CAUSES.find(([pattern]) => pattern.test(sign))?.[1] ?? other);
}
