import net from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { readConfig } from "./config";
import { listen } from "./listen";

const LONG = 60_000;

async function listener(short: object) {
  const timeouts = { headersTimeout: LONG, requestTimeout: LONG, keepAliveTimeout: LONG, stalledTimeout: LONG };
  const opened = await listen(readConfig({ PORT: "0" }), { ...timeouts, connectionsCheckingInterval: 10, ...short });
  opened.open();
  onTestFinished(() => opened.close());
  const send = (start: string) => {
    const socket = net.connect(opened.port, "127.0.0.1");
    socket.write(start);
    return text(socket);
  };
  return { ...opened, send };
}

test("headers that never end are answered with 408", async () => {
  const { send } = await listener({ headersTimeout: 50 });
  expect(await send("GET / HTTP/1.1\r\nHost: x\r\n")).toMatch(/^HTTP\/1.1 408/);
});

test("a body that stops is cut off, and a slow answer is not", async () => {
  const { server, send, url } = await listener({ stalledTimeout: 50 });
  server.on("request", (_request, response) => response.on("timeout", () => response.end("late")));
  expect(await send("POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nhalf")).toBe("");
  expect(await (await fetch(url)).text()).toBe("late");
});
