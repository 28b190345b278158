import dns from "node:dns";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { connectLive, listener, newCertificate, outsideDatabase } from "../../../test/outside-database";
import { refusal, testHost, type TestMember } from "../../../test/test-host";

const host = testHost();
const TABLE = "CREATE TABLE t AS SELECT 1 AS n";
let owner: TestMember, other: TestMember;
beforeAll(async () => {
  const workspace = await host.addWorkspace();
  [owner, other] = [await workspace.addMember("Fiona"), await workspace.addMember("Root", "admin")];
});
afterEach(() => void vi.unstubAllEnvs().restoreAllMocks());

const tables = (connection) => owner.api.outside.tables.mutate({ connection });

test("a private address is not called unless the operator lists it, however it is spelt or named", async () => {
  const { connection, wire } = await outsideDatabase(host, TABLE);
  const live = await connectLive(owner, connection, "t", { name: "listed" });
  await live.grant(other, ["n"]);
  host.allowHosts.length = 0;
  wire.sent = "";
  const loopback = [{ address: "127.0.0.1", family: 4 }];
  const lookup = vi.spyOn(dns, "lookup").mockImplementation((_name, _options, done) => done(null, loopback));
  for (const name of ["127.0.0.1", "0x7f.1", "2130706433", "::ffff:127.0.0.1", "localhost", "db.example"]) {
    await expect(tables({ ...connection, host: name })).rejects.toEqual(refusal("forbidden", /CARREL_ALLOW_HOSTS/));
  }
  expect(lookup).toHaveBeenCalledOnce();
  await expect(other.api.datasets.query.query({ from: "listed" })).rejects.toEqual(
    refusal("unavailable", /^"listed" cannot be read now. The operator does not allow its address. Its owner, Fiona/),
  );
  expect(wire.sent).toBe("");
});

test("Carrel's own database is refused, even with its password and the operator's allowance (P1, P2)", async () => {
  const { port, username: user, password, pathname } = new URL(host.databaseUrl);
  host.allowHosts.push(`127.0.0.1:${port}`);
  const connection = {
    host: "127.0.0.1",
    port: Number(port),
    database: pathname.slice(1),
    user,
    password,
    tls: "off",
  } as const;
  const own = refusal("invalid_input", /Carrel's own/);
  await expect(tables(connection)).rejects.toEqual(own);
  await expect(connectLive(owner, connection, "Grant")).rejects.toEqual(own);
  await expect(
    connectLive(owner, { ...connection, database: "postgres" }, "pg_authid", { schema: "pg_catalog" }),
  ).rejects.toEqual(refusal("invalid_input", /not an ordinary table/));
});

test("nothing is taken from the server's PG variables", async () => {
  const { connection, wire } = await outsideDatabase(host, TABLE);
  vi.stubEnv("PGPASSWORD", connection.password).stubEnv("PGOPTIONS", "-c planted=1").stubEnv("PGAPPNAME", "planted");
  vi.stubEnv("PGREPLICATION", "planted").stubEnv("PGSSLMODE", "require").stubEnv("PGSSLNEGOTIATION", "direct");
  await expect(tables({ ...connection, password: "" })).rejects.toEqual(refusal("unavailable", /password/));
  expect(await tables(connection)).toEqual([{ schema: "public", table: "t", kind: "table" }]);
  expect(wire.sent).not.toContain("planted");
});

test("verified TLS needs a trusted certificate for that very name, and never falls back", async () => {
  const keys = newCertificate();
  const { connection } = await outsideDatabase(host, TABLE, keys);
  const verified = { ...connection, host: "localhost", tls: "verify", certificate: keys.cert };
  expect(await tables(verified)).toHaveLength(1);
  expect(await tables({ ...connection, tls: "unverified" })).toHaveLength(1);
  await expect(tables({ ...verified, certificate: undefined })).rejects.toThrow(/not from a trusted authority/);
  await expect(tables({ ...verified, host: "127.0.0.1" })).rejects.toThrow(/another host name/);
  const plain = await outsideDatabase(host, TABLE);
  await expect(tables({ ...plain.connection, tls: "unverified" })).rejects.toThrow(/does not offer TLS/);
});

test("a wrong database, or a server that is not Postgres, gets a plain answer and harms nothing", async () => {
  const { connection } = await outsideDatabase(host, TABLE);
  await expect(tables({ ...connection, database: "none" })).rejects.toThrow(/no database of that name/);
  const unknownSignIn = Buffer.from("520000000800000063", "hex");
  const endless = Buffer.concat([Buffer.from("447fffffff", "hex"), Buffer.alloc(1024 ** 2)]);
  for (const [answer, message] of [
    [(socket) => socket.write(unknownSignIn), /not Postgres/],
    [(socket) => socket.end("220 mail ready\r\n"), /not Postgres/],
    [(socket) => socket.write(endless), /more than 1 MB/],
  ] as const) {
    const port = await listener(host, (socket) => socket.once("data", () => answer(socket)));
    await expect(tables({ ...connection, port })).rejects.toThrow(message);
  }
});

test("the password is kept only encrypted, told to nobody, and changed only by the owner to one that works", async () => {
  const { connection, sql } = await outsideDatabase(host, TABLE);
  const { id: datasetId, grant } = await connectLive(owner, connection, "t", { name: "secret" });
  await grant(other, ["n"]);
  const { password: first, ...address } = connection;
  expect(await owner.api.outside.source.query({ datasetId })).toEqual({ ...address, schema: "public", table: "t" });

  await sql(`ALTER ROLE ${connection.user} PASSWORD 'pw-second'`);
  const read = () => other.api.datasets.query.query({ from: "secret" });
  await expect(read()).rejects.toEqual(refusal("unavailable", /refused the user name or password/));
  const change = (member: TestMember, password: string) =>
    member.api.outside.changeCredentials.mutate({
      datasetId,
      credentials: { password, tls: "off", ...{ database: "postgres" } },
    });
  for (const call of [
    () => change(other, "pw-second"),
    () => other.api.outside.source.query({ datasetId }),
    () => other.api.outside.previewRefresh.mutate({ datasetId }),
  ]) {
    await expect(call()).rejects.toEqual(refusal("forbidden", /Only Fiona/));
  }
  await expect(change(owner, "wrong")).rejects.toThrow(/refused the user name or password/);
  await change(owner, "pw-second");
  expect((await read()).rows).toEqual([[1]]);

  await other.api.datasets.list.query();
  const [journal, stored] = [
    await host.sql(`SELECT body FROM "JournalEntry"`),
    await host.sql(`SELECT * FROM "OutsideTable"`),
  ];
  expect(JSON.stringify(journal)).toContain("dataset.credentials_changed");
  expect(JSON.stringify([journal, stored, owner.received, other.received])).not.toMatch(
    new RegExp(`${first}|pw-second`),
  );
  expect(JSON.stringify([journal, other.received])).not.toMatch(new RegExp(`${connection.database}|127\\.0\\.0`));
});
