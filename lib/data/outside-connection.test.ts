import { expect, test } from "vitest";
import { connectionSchema, parsePostgresUrl } from "./outside-connection";

test("a URL gives its parts, decoded, and verified TLS unless it says otherwise", () => {
  expect(parsePostgresUrl(" postgresql://a%40b:p%2Fw%20d@DB.example.com/hr%20data ")).toEqual({
    ...{ host: "db.example.com", port: 5432, database: "hr data" },
    ...{ user: "a@b", password: "p/w d", tls: "verify" },
  });
  expect(parsePostgresUrl("postgres://u@[::1]:80")).toMatchObject({ host: "[::1]", port: 80, database: "u" });
  const tlsOf = (query: string) => parsePostgresUrl(`postgres://u@h/d?${query}`).tls;
  const queries = ["sslmode=disable", "sslmode=prefer", "sslmode=require", "sslmode=require&channel_binding=require"];
  expect(queries.map(tlsOf)).toEqual(["off", "verify", "unverified", "verify"]);
});

test.each([
  ...["sslrootcert", "sslkey", "sslcert", "passfile", "host", "options"].map(
    (name) => `postgres://u:secret@h/d?${name}=x`,
  ),
  "postgres://u:secret@/d",
  "postgres:///d",
  "postgres://u:secret@%2Ftmp/d",
  "postgres://u:secret@a:1,b:2/d",
  "postgres://u:12#secret@h/d",
  "postgres://u:secret%zz@h/d",
  "postgres://u:secret@h/d?sslmode=secret",
  "mysql://u:secret@h/d",
])("%s is refused, without its password", (url) => {
  expect(() => parsePostgresUrl(url)).toThrow(/^(?!.*secret).*URL/);
});

test("a host is a name or an address, never a socket's folder, a list or a URL", () => {
  const accepts = (host: string) =>
    connectionSchema.safeParse({ host, port: 1, database: "d", user: "u", password: "", tls: "off" }).success;
  expect(["db.example.com", "10.0.0.1", "::1", "[2001:db8::1]"].filter((host) => !accepts(host))).toEqual([]);
  expect(["/tmp", "@abstract", "a,b", "a:5432", "u@h", "h/x", ""].filter(accepts)).toEqual([]);
});
