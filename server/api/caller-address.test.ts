import { expect, test } from "vitest";
import { readConfig } from "../platform/config";
import { addressBehind } from "./caller-address";

const { trustedProxies } = readConfig({ CARREL_TRUSTED_PROXIES: "127.0.0.1, 10.0.0.0/8,fd00::/8" });

test.each([
  ["a caller who is no proxy", "192.0.2.1", "198.51.100.7", "192.0.2.1"],
  ["one proxy", "127.0.0.1", "192.0.2.1", "192.0.2.1"],
  ["a claim before the proxy's own entry", "127.0.0.1", "198.51.100.7, 192.0.2.1", "192.0.2.1"],
  ["a claim to be a proxy", "127.0.0.1", "198.51.100.7, 10.0.0.1, 192.0.2.1", "192.0.2.1"],
  ["a chain of proxies", "::ffff:127.0.0.1", "198.51.100.7, 192.0.2.1,fd00::1, 10.1.2.3", "192.0.2.1"],
  ["only proxies", "127.0.0.1", "10.0.0.2, 10.0.0.1", "10.0.0.2"],
  ["no header", "127.0.0.1", "", "127.0.0.1"],
  ["something that is no address", "127.0.0.1", "192.0.2.1, <b>", "127.0.0.1"],
  ["a port", "127.0.0.1", "192.0.2.1:5000", "192.0.2.1"],
  ["IPv6 with a port", "127.0.0.1", "[2001:DB8:0::1]:5000", "2001:db8::1"],
  ["a socket that has closed", "", "192.0.2.1", "unknown"],
])("finds the caller given %s", (_, peer, forwardedFor, expected) => {
  expect(addressBehind(trustedProxies, peer, forwardedFor)).toBe(expected);
});

test("trusts no proxy unless told, not even loopback", () => {
  expect(addressBehind(readConfig({}).trustedProxies ?? [], "127.0.0.1", "192.0.2.1")).toBe("127.0.0.1");
});
