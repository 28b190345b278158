import { generateKeyPairSync, randomUUID, sign, X509Certificate } from "node:crypto";
import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import pg from "pg";
import { inject, onTestFinished } from "vitest";
import { fieldIdAt } from "../lib/data/field-names";
import { deriveRootKey, newSeed } from "../lib/owner-key/seed";
import { expiryAfter } from "../lib/tokens/grant-terms";
import { signGrant } from "../lib/tokens/sign-grant";
import { biscuit } from "../server/platform/biscuit";
import type { TestMember } from "./test-host";

async function run(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

/** A loopback listener for one test, which the operator allows. */
export async function listener(host: { allowHosts: string[] }, onSocket: (socket: net.Socket) => void) {
  const server = net.createServer((socket) => onSocket(socket.on("error", () => undefined)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { port } = server.address() as net.AddressInfo;
  host.allowHosts.push(`127.0.0.1:${port}`, `localhost:${port}`);
  return port;
}

/** A self-signed certificate for `localhost`, and for an IPv4 address if one is given. */
export function newCertificate(address?: string) {
  const der = (tag: number, ...parts: Buffer[]) => {
    const body = Buffer.concat(parts);
    const length = body.length < 128 ? [body.length] : [0x82, body.length >> 8, body.length & 255];
    return Buffer.concat([Buffer.from([tag, ...length]), body]);
  };
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const algorithm = Buffer.from("300506032b6570", "hex");
  const name = der(0x30, der(0x31, der(0x30, Buffer.from("0603550403", "hex"), der(0x0c, Buffer.from("localhost")))));
  const life = der(0x30, der(0x17, Buffer.from("200101000000Z")), der(0x18, Buffer.from("99991231235959Z")));
  const key = publicKey.export({ type: "spki", format: "der" });
  const fields = [der(2, Buffer.from([1])), algorithm, name, life, name, key];
  if (address) {
    const names = der(4, der(0x30, der(0x87, Buffer.from(address.split(".").map(Number)))));
    fields.unshift(der(0xa0, der(2, Buffer.from([2]))));
    fields.push(der(0xa3, der(0x30, der(0x30, Buffer.from("0603551d11", "hex"), names))));
  }
  const body = der(0x30, ...fields);
  const signed = der(0x30, body, algorithm, der(3, Buffer.from([0]), sign(null, body, privateKey)));
  return { cert: new X509Certificate(signed).toString(), key: privateKey.export({ type: "pkcs8", format: "pem" }) };
}

/** A second database with a user of its own, behind a relay that records both directions and can speak TLS. */
export async function outsideDatabase(host: { allowHosts: string[] }, setup: string, keys?: tls.SecureContextOptions) {
  const [name, password] = [`outside_${randomUUID().slice(0, 8)}`, `pw-${randomUUID()}`];
  const url = new URL(`/${name}`, inject("postgresUrl"));
  await run(inject("postgresUrl"), `CREATE DATABASE ${name}`);
  await run(
    url.href,
    `CREATE ROLE ${name} LOGIN PASSWORD '${password}'; ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO ${name};
     ALTER DEFAULT PRIVILEGES GRANT USAGE ON SCHEMAS TO ${name}; ${setup}`,
  );
  const wire = { sent: "", answered: "" };
  const relay = (socket: net.Socket) => {
    const postgres = net.connect({ port: Number(url.port), host: url.hostname, noDelay: true });
    socket.on("data", (data) => (wire.sent += data)).on("close", () => postgres.destroy());
    postgres.on("data", (data) => (wire.answered += data)).on("error", () => socket.destroy());
    socket.setNoDelay().pipe(postgres).pipe(socket);
  };
  const port = await listener(host, (socket) => {
    if (!keys) return relay(socket);
    socket.once("data", () => {
      socket.write("S");
      relay(new tls.TLSSocket(socket, { isServer: true, ...keys }).on("error", () => undefined));
    });
  });
  const connection = { host: "127.0.0.1", port, database: name, user: name, password, tls: "off" as const };
  return { connection, wire, sql: (text: string, values?: unknown[]) => run(url.href, text, values) };
}

/** Connects a table as its owner's device would, and signs for them. */
export async function connectLive(
  owner: TestMember,
  connection,
  table: string,
  { name = table, schema = "public", lock = [] as string[] } = {},
) {
  const source = { connection, relation: { schema, table } };
  const preview = await owner.api.outside.preview.mutate(source);
  const { datasetId, fingerprint, columns } = preview;
  const { secretKey, publicKey: rootPublicKey } = deriveRootKey(newSeed(), datasetId, 1);
  const signFor = (holder: { id: string }, fieldIds: string[], scope = []) => {
    const ids = { workspaceId: owner.workspaceId, datasetId, holderId: holder.id };
    return signGrant(biscuit(), secretKey, { ...ids, fieldIds, scope, expiresAt: expiryAfter(3600) });
  };
  const own = signFor(
    owner,
    columns.map((_, at) => fieldIdAt(at)),
  );
  const input = { ...source, datasetId, fingerprint, name, lock, rootPublicKey, grant: own };
  await owner.api.outside.connect.mutate(input);
  const idOf = (field: string) => fieldIdAt(columns.findIndex((column) => column.name === field));
  return {
    id: datasetId,
    preview,
    input,
    grant(holder: { id: string }, names: string[], where: Record<string, string[]> = {}) {
      const scope = Object.entries(where).map(([field, values]) => ({ kind: "in", field: idOf(field), values }));
      return owner.api.grants.add.mutate(signFor(holder, names.map(idOf), scope));
    },
    /** `meanwhile` happens between the owner's look and their confirmation. */
    async refresh(meanwhile = async () => undefined) {
      const seen = await owner.api.outside.previewRefresh.mutate({ datasetId });
      await meanwhile();
      const { plan, fingerprint } = seen;
      const grant = signFor(
        owner,
        plan.fields.map(({ id }) => id),
      );
      await owner.api.outside.refresh.mutate({ datasetId, version: plan.version, fingerprint, lock: [], grant });
      return seen;
    },
  };
}
