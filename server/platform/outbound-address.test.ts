import { describe, expect, it } from "vitest";
import { checkOutboundUrl, isPublicAddress } from "./outbound-address";

const words = (text) => text.trim().split(/\s+/);

describe("isPublicAddress", () => {
  it.each(
    words(`0.0.0.0 0.1.2.3 127.0.0.1 127.255.0.9 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 169.254.1.1 100.64.0.1
      100.127.255.255 224.0.0.1 255.255.255.255 240.0.0.1 198.18.0.1 :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd12::1 fec0::1
      ff02::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::7f00:1 ::10.0.0.1 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b:1::a00:1
      2002:7f00:1:: 2001:0:a00:1::1 nonsense`),
  )("refuses %s", (address) => expect(isPublicAddress(address)).toBe(false));

  it.each(words("1.2.3.4 172.15.255.255 172.32.0.0 100.63.255.255 100.128.0.0 223.255.255.255 2600::1 2a00:1::2"))(
    "accepts %s",
    (address) => expect(isPublicAddress(address)).toBe(true),
  );
});

describe("checkOutboundUrl", () => {
  it.each([
    ["http://localhost:11434/v1", "localhost:11434"],
    ["https://App.LOCALHOST./", "app.localhost.:443"],
    ["http://10.1.2.3", "10.1.2.3:80"],
    ["http://2130706433:81", "127.0.0.1:81"],
    ["http://0x7f.1", "127.0.0.1:80"],
    ["http://0177.0.0.1", "127.0.0.1:80"],
    ["http://[::1]:8000", "[::1]:8000"],
    ["http://[::ffff:10.0.0.1]", "[::ffff:a00:1]:80"],
  ])("refuses %s, and names the entry that then allows it", (url, entry) => {
    expect(() => checkOutboundUrl(url, [])).toThrow(
      expect.objectContaining({
        code: "forbidden",
        message: expect.stringContaining(` ${entry} to the allowed hosts at /operator/network`),
      }),
    );
    expect(() => checkOutboundUrl(url, [entry])).not.toThrow();
  });

  it.each([
    ["https://models.example/v1", "other"],
    ["https://notlocalhost", "other"],
    ["http://10.1.2.3:9000", "10.1.2.3"],
    ["http://[::1]:9000", "::1"],
    ["http://[::1]:9000", "[0:0::1]"],
  ])("accepts %s when the list is %s", (url, entry) => expect(() => checkOutboundUrl(url, [entry])).not.toThrow());

  it.each(words("10.1.2.3:80 10.1.2.3:9001 10.1.2.30 1.2.3 * me@10.1.2.3 10.1.2.3/8 :9000"))(
    "does not take %s to allow 10.1.2.3:9000",
    (entry) => expect(() => checkOutboundUrl("http://10.1.2.3:9000", [entry])).toThrow("CARREL_ALLOW_HOSTS"),
  );

  it.each([
    "",
    "localhost:11434",
    "file:///notes.txt",
    "data:,x",
    "ftp://models.example",
    "https://a:b@models.example",
  ])("calls %j invalid", (url) => {
    expect(() => checkOutboundUrl(url, ["localhost"])).toThrow(expect.objectContaining({ code: "invalid_input" }));
  });
});
