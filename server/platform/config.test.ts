import { expect, it } from "vitest";
import { readConfig } from "./config";
import { siteUrl } from "./listen";

it("serves on loopback by default, and takes an empty setting as unset", () => {
  expect(readConfig({ PORT: "", DATABASE_URL: "" })).toMatchObject({
    host: "127.0.0.1",
    port: 3000,
    databaseUrl: undefined,
    allowHosts: [],
  });
});

it("normalises the public address and the allowed hosts", () => {
  const env = { CARREL_URL: "HTTPS://Carrel.Example.com:443/", CARREL_ALLOW_HOSTS: " Ollama:11434, [::1]:80,,::1" };
  expect(readConfig(env)).toMatchObject({
    publicUrl: "https://carrel.example.com",
    allowHosts: ["ollama:11434", "[::1]:80", "::1"],
  });
});

it("takes a database address that names a socket's folder", () => {
  const DATABASE_URL = "postgresql://carrel@/carrel?host=/run/postgresql";
  expect(readConfig({ DATABASE_URL }).databaseUrl).toBe(DATABASE_URL);
});

it.each([
  ["smtp://mail.example.org:25", { host: "mail.example.org", port: 25, encryption: "offered", auth: undefined }],
  ["smtp://a%40b:c%2F@mail.example.org", { port: 587, encryption: "required", auth: { user: "a@b", pass: "c/" } }],
  ["smtps://a:b@mail.example.org", { port: 465, encryption: "tls" }],
  ["smtp://a:b@[::1]:25", { host: "::1", encryption: "none" }],
  ["smtp://a:b@127.0.0.1.example.org", { encryption: "required" }],
])("reads %s, and lets no password leave the machine unencrypted", (CARREL_SMTP_URL, server) => {
  expect(readConfig({ CARREL_SMTP_URL, CARREL_MAIL_FROM: "c@example.org" }).mail).toMatchObject({
    server,
    from: { name: "Carrel", address: "c@example.org" },
  });
  expect(() => readConfig({ CARREL_SMTP_URL })).toThrow("CARREL_MAIL_FROM must be set");
});

it.each([
  ["PORT", "65536"],
  ["PORT", "30.5"],
  ["PORT", "0x50"],
  ["CARREL_URL", "localhost:4000"],
  ["CARREL_URL", "https://example.org/carrel"],
  ["CARREL_URL", "https://ann:hunter2@example.org"],
  ["DATABASE_URL", "mysql://ann:hunter2@db/carrel"],
  ["CARREL_SECRET", "hunter2"],
  ["CARREL_ALLOW_HOSTS", "http://ollama:11434"],
  ["CARREL_ALLOW_HOSTS", "one two"],
  ["CARREL_ALLOW_HOSTS", "*"],
  ["CARREL_SMTP_URL", "mail.example.org:25"],
  ["CARREL_SMTP_URL", "smtp://ann:hunter%@mail.example.org"],
  ["CARREL_SMTP_URL", "smtp://ann@mail.example.org"],
  ["CARREL_SMTP_URL", "smtp://mail.example.org?sendmail=true"],
  ["CARREL_TRUSTED_PROXIES", "proxy.example.org"],
  ["CARREL_TRUSTED_PROXIES", "10.0.0.0/33"],
  ["CARREL_TRUSTED_PROXIES", "0.0.0.0/0"],
  ["CARREL_RATE_LIMIT", "many"],
  ["CARREL_RATE_LIMIT", "5"],
  ["CARREL_MAIL_FROM", "nobody"],
  ["CARREL_MAIL_FROM", "a@example.org, b@example.org"],
  ["CARREL_MAIL_FROM", "A\r\nBcc: b@example.org <a@example.org>"],
])("refuses %s=%s in a sentence that does not repeat the value", (name, value) => {
  expect(() => readConfig({ [name]: value })).toThrow(new RegExp(`^${name} must be [^\\n]+\\.$`));
  expect(() => readConfig({ [name]: value })).not.toThrow(value);
});

it.each([
  [{}, "http://127.0.0.1:3000"],
  [{ HOST: "0.0.0.0" }, "http://localhost:3000"],
  [{ HOST: "::1" }, "http://[::1]:3000"],
  [{ HOST: "0.0.0.0", CARREL_URL: "https://carrel.example.com" }, "https://carrel.example.com"],
])("with %o, people reach the server at %s", (env, url) => {
  expect(siteUrl(readConfig(env), 3000)).toBe(url);
});
