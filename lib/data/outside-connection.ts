import { z } from "zod";
import { CarrelError } from "../errors";

export const POSTGRES_PORT = 5432;

export const REMADE_WARNING =
  "The table was dropped and made anew. Each column with a field's name and type will get that field's grants.";

/** `verify` checks the server's certificate and name, and `unverified` only encrypts. */
export const tlsSchema = z.enum(["verify", "unverified", "off"]);
export type Tls = z.infer<typeof tlsSchema>;

function nameSchema(what: string): z.ZodString {
  return z.string().min(1, `Give the ${what}.`).max(300);
}

/** What can change while a live dataset stays the same table. */
export const credentialsSchema = z.object({
  password: z.string().max(10_000),
  tls: tlsSchema,
  /** In PEM: the authority to trust in place of the public ones. */
  certificate: z
    .string()
    .max(500_000)
    .regex(/-----BEGIN CERTIFICATE-----/, "The certificate must be PEM text, with -----BEGIN CERTIFICATE----- in it.")
    .refine((text) => !text.includes("PRIVATE KEY"), "That text holds a private key. Give only the certificate.")
    .optional(),
});
export type Credentials = z.infer<typeof credentialsSchema>;

/** All that decides a connection. The server takes no URL, so no parameter of one can reach the driver. */
export const connectionSchema = credentialsSchema.extend({
  host: z
    .string()
    .trim()
    .max(253)
    .regex(/^([\w.-]+|\[?[\da-f.]*:[\da-f.]*:[\da-f:.]*\]?)$/i, "The host must be a name or an IP address alone."),
  port: z.int("The port must be a number from 1 to 65535.").min(1).max(65_535),
  database: nameSchema("database's name"),
  user: nameSchema("user's name"),
});
export type Connection = z.infer<typeof connectionSchema>;

export const relationSchema = z.object({ schema: nameSchema("schema"), table: nameSchema("table") });
/** A table or a view. */
export type Relation = z.infer<typeof relationSchema>;

export function relationName({ schema, table }: Relation): string {
  return `${schema}.${table}`;
}

/** Carrel never falls back to plain text, so the two modes that would are read as the safest. */
const SSL_MODES = new Map<string, Tls>([
  ["disable", "off"],
  ["allow", "verify"],
  ["prefer", "verify"],
  ["require", "unverified"],
  ["no-verify", "unverified"],
  ["verify-ca", "verify"],
  ["verify-full", "verify"],
]);
const UNDERSTOOD = ["sslmode", "channel_binding", "application_name", "connect_timeout"];

function invalid(message: string): never {
  throw new CarrelError("invalid_input", message);
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return invalid("The URL has a % that starts no escape. Write it as %25.");
  }
}

export function isPostgresUrl(text: string): boolean {
  return /^\s*postgres(ql)?:\/\//i.test(text);
}

/** No message repeats any of the URL but a plain parameter's name, since a password may be anywhere in a broken one. */
export function parsePostgresUrl(text: string): Connection {
  // Read as a web address, since some browsers find no host in any other kind. That drops port 80, which ftp keeps.
  const [asWeb, asFtp] = ["http:", "ftp:"].map((scheme) => text.trim().replace(/^\w+:/, scheme)) as [string, string];
  if (!isPostgresUrl(text) || /^http:\/\/\//.test(asWeb) || !URL.canParse(asWeb) || asWeb.includes("#")) {
    invalid(
      "Write the URL as postgres://user@host:5432/database, with one host and no socket, and escape any @, /, ? or # in a password.",
    );
  }
  const url = new URL(asWeb);
  for (const [name, value] of url.searchParams) {
    if (UNDERSTOOD.includes(name) || (name === "sslrootcert" && value === "system")) continue;
    const which = /^[a-z_]{1,30}$/.test(name) ? `the parameter ${name}` : "one of its parameters";
    invalid(`Remove ${which} from the URL. Carrel takes only sslmode, and reads no file on its server.`);
  }
  const mode =
    SSL_MODES.get(url.searchParams.get("sslmode") ?? "verify-full") ??
    invalid("The URL's sslmode must be disable, require or verify-full.");
  const wantsProof = url.searchParams.get("channel_binding") === "require" || url.searchParams.has("sslrootcert");
  const user = decoded(url.username);
  return {
    host: url.hostname,
    port: Number(url.port || new URL(asFtp).port || POSTGRES_PORT),
    database: decoded(url.pathname.slice(1)) || user,
    user,
    password: decoded(url.password),
    tls: wantsProof ? "verify" : mode,
  };
}
