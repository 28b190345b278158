import dns from "node:dns";
import { afterEach, describe, expect, it, vi } from "vitest";
import { loopbackServer } from "@/test/loopback-server";
import { outboundFetch } from "./outbound-fetch";

afterEach(() => vi.restoreAllMocks());

const refusal = (entry) => ({ code: "forbidden", message: expect.stringContaining(`${entry} to the allowed hosts`) });

describe("outboundFetch", () => {
  it("reaches a loopback listener only when it is listed", async () => {
    const server = await loopbackServer((response) => response.end("hello"));
    await expect(outboundFetch([])(server.url)).rejects.toMatchObject(refusal(server.host));
    await expect(outboundFetch(["127.0.0.1:1"])(new Request(server.url))).rejects.toMatchObject(refusal(server.host));
    expect(server.requests).toEqual([]);

    const request = new Request(`${server.url}/a`, { method: "POST", headers: { "x-key": "k" }, body: "é" });
    expect(await (await outboundFetch([server.host])(request)).text()).toBe("hello");
    expect(server.requests).toMatchObject([
      { method: "POST", path: "/a", headers: { "x-key": "k", "content-length": "2" }, body: "é" },
    ]);
  });

  it("checks where a name leads as it connects, even while an allowed connection to it is open", async () => {
    const server = await loopbackServer((response) => response.end("hello"));
    const { lookup } = dns;
    vi.spyOn(dns, "lookup").mockImplementation((_, options, callback) => lookup("127.0.0.1", options, callback));
    const host = `models.test:${server.port}`;

    expect(await (await outboundFetch([host])(`http://${host}`)).text()).toBe("hello");
    await expect(outboundFetch([])(`http://${host}`)).rejects.toMatchObject(refusal(host));
    await expect(outboundFetch([])(`https://${host}`)).rejects.toMatchObject(refusal(host));
    expect(server.requests).toHaveLength(1);
  });

  it("follows no redirect, even when asked to", async () => {
    const target = await loopbackServer((response) => response.end());
    const server = await loopbackServer((response) => response.writeHead(307, { location: target.url }).end());
    const response = await outboundFetch(["127.0.0.1"])(server.url, { redirect: "follow" });
    expect(response.status).toBe(307);
    expect(target.requests).toEqual([]);
  });

  it("streams a response, and stops on abort", async () => {
    const server = await loopbackServer((response) => response.write("first"));
    const controller = new AbortController();
    const response = await outboundFetch([server.host])(server.url, { signal: controller.signal });
    const reader = response.body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe("first");
    controller.abort();
    await expect(reader.read()).rejects.toMatchObject({ name: "AbortError" });
  });
});
