import net from "node:net";
import type { Duplex } from "node:stream";
import pg from "pg";
import type { Connection } from "@/lib/data/outside-connection";
import { CarrelError } from "@/lib/errors";
import { checkOutboundUrl, isAllowedHost } from "../../platform/outbound-address";
import { lookupPublic } from "../../platform/outbound-fetch";
import { site } from "../../platform/site";

const CONNECT_TIMEOUT_MS = 10_000;
const MAX_RECEIVED_MB = { signingIn: 1, signedIn: 256 };

/** The connection's host and port, as the operator's rule for private hosts reads them. */
export function addressOf({ host, port }: Pick<Connection, "host" | "port">): URL {
  const url = URL.parse(`http://${net.isIPv6(host) ? `[${host}]` : host}:${port}`);
  if (!url) throw new CarrelError("invalid_input", "The host must be a name or an IP address alone.");
  return url;
}

/** The driver would add PGOPTIONS and PGREPLICATION, which are meant for Carrel's own database. */
class OutsideClient extends pg.Client {
  getStartupConf(): Record<string, string | undefined> {
    return { user: this.user, database: this.database, application_name: "carrel" };
  }
}

/** The driver trusts its server: it buffers a message of any size, and one that it cannot parse ends the process. */
function distrust(stream: Duplex, limit: { mb: number }): void {
  const emit = stream.emit.bind(stream);
  let received = 0;
  stream.emit = (event: string, ...args: unknown[]): boolean => {
    if (event !== "data") return emit(event, ...args);
    try {
      received += (args[0] as Buffer).length;
      if (received <= limit.mb * 1024 ** 2) return emit(event, ...args);
      stream.destroy(new CarrelError("too_large", `The outside database sent more than ${limit.mb} MB.`));
    } catch {
      stream.destroy(new Error("The server does not speak Postgres's protocol."));
    }
    return true;
  };
}

/** A client, not yet connected, that can reach only an address that the operator's rule allows. */
export function outsideClient({ database, user, password, tls, certificate, ...address }: Connection): pg.Client {
  const url = addressOf(address);
  const { allowHosts } = site();
  checkOutboundUrl(url, allowHosts);
  const target = { host: url.hostname.replace(/^\[|\]$/g, ""), port: address.port };
  const lookup = isAllowedHost(url, allowHosts) ? undefined : lookupPublic;
  const socket = new net.Socket();
  const connect = socket.connect.bind(socket);
  socket.connect = () => connect({ ...target, lookup });
  const limit = { mb: MAX_RECEIVED_MB.signingIn };
  distrust(socket, limit);
  // Whatever is missing or empty here the driver takes from PG* variables, or from .pgpass. A function is never empty.
  const client = new OutsideClient({
    ...target,
    database,
    user,
    password: () => password,
    ssl: tls !== "off" && { rejectUnauthorized: tls === "verify", ca: certificate },
    sslnegotiation: "postgres",
    client_encoding: "utf8",
    stream: () => socket,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  });
  client.connection.once("sslconnect", () => distrust(client.connection.stream, limit));
  client.connection.once("readyForQuery", () => (limit.mb = MAX_RECEIVED_MB.signedIn));
  // A lost connection is reported through its query.
  return client.on("error", () => undefined);
}
