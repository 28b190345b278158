import { once } from "node:events";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { bareSocket } from "../../test/bare-socket";
import { testHost } from "../../test/test-host";
import { fixedSite, setSite } from "../platform/site";
import { httpDoors } from "./http-doors";

const host = testHost();
let workspace, ada;
beforeAll(async () => {
  workspace = await host.addWorkspace();
  ada = await workspace.addMember("Ada", "admin");
});

function changeSite(change: object) {
  const before = fixedSite();
  setSite({ ...before, ...change });
  onTestFinished(() => setSite(before));
}

function post(path: string, text: string, chunked: boolean) {
  const headers = { ...ada.headers, "content-type": "application/json" };
  const body = chunked ? new Blob([text]).stream() : text;
  return fetch(host.url + path, { method: "POST", headers, body, duplex: "half" } as RequestInit);
}

const batch = (calls: number, headers = {}, comma = ",") =>
  fetch(`${host.url}/api/trpc/${Array(calls).fill("members.nothing").join(comma)}?batch=1`, { headers });

test.each([false, true])(
  "a body over its door's limit gets 413, and one at it is read (chunked: %s)",
  async (chunked) => {
    for (const [path, input, limit, status] of [
      ["/api/trpc/rooms.create", { title: "Fits" }, 8 * 2 ** 20, 200],
      ["/api/exports", { from: "nothing" }, 2 * 2 ** 20, 404],
      ["/any/page", {}, 64 * 1024, 404],
    ] as const) {
      const text = JSON.stringify(input).padStart(limit);
      expect((await post(path, text, chunked)).status, path).toBe(status);
      const refused = await post(path, `${text} `, chunked);
      expect([refused.status, (await refused.json()).error.message]).toEqual([
        413,
        expect.stringMatching(/at most \d/),
      ]);
    }
    expect((await post("/api/exports", "", chunked)).status).toBe(400);
    const { id } = await ada.api.rooms.create.mutate({ title: "Files" });
    expect((await post(`/api/files?room=${id}&name=a`, "x".repeat(25 * 2 ** 20 + 1), chunked)).status).toBe(413);
  },
);

test("only uploads count their own bytes", () => {
  const own = Object.keys(httpDoors).filter((name) => httpDoors[name].maxBodyBytes === "own");
  expect(own).toEqual(["POST /api/uploads", "POST /api/files"]);
});

test("a batch holds fifty calls, however its commas are written", async () => {
  expect((await batch(50)).status).toBe(404);
  for (const comma of [",", "%2C"]) expect((await batch(51, {}, comma)).status).toBe(413);
});

test("a key's calls share one limit, in batches, at doors and on sockets, and spare everyone else", async () => {
  changeSite({ callsAMinute: 100 });
  const bo = await workspace.addMember("Bo");
  const { socket, closed } = await bareSocket(host.url, bo.headers);
  const overSocket = async (path: string) => {
    socket.send(JSON.stringify({ id: 1, method: "query", params: { path } }));
    return JSON.parse(String((await once(socket, "message"))[0]));
  };
  for (const calls of [50, 39]) expect((await batch(calls, bo.headers)).status).toBe(404);
  expect(await overSocket("members.list")).toHaveProperty("result");
  expect((await overSocket("members.list")).error.data).toMatchObject({ code: "rate_limited", httpStatus: 429 });

  for (const path of ["/api/trpc/members.list", "/api/files/x"]) {
    const refused = await fetch(host.url + path, { headers: bo.headers });
    const wait = refused.headers.get("retry-after");
    expect([refused.status, wait]).toEqual([429, expect.stringMatching(/^[1-9]\d?$/)]);
    expect((await refused.json()).error.message).toContain(`with this key. Try again in ${wait} second`);
  }
  expect((await bareSocket(host.url, bo.headers)).status).toBe(429);
  await overSocket("members.nothing");
  expect(await closed).toBe(1013);
  expect(await ada.api.members.list.query()).not.toEqual([]);

  setSite({ ...fixedSite(), callsAMinute: 0 });
  expect(await bo.api.members.list.query()).not.toEqual([]);
});

test("anonymous callers are counted by an address that they cannot choose", async () => {
  changeSite({ callsAMinute: 101 });
  const statuses = [];
  for (const n of [1, 2, 3]) {
    statuses.push((await batch(50, { "x-forwarded-for": `192.0.2.${n}`, authorization: `Bearer ${n}` })).status);
  }
  expect(statuses).toEqual([404, 404, 429]);
  expect((await fetch(`${host.url}/sign-in`)).status).toBe(429);
  expect((await fetch(`${host.url}/healthz`)).status).toBe(200);
});

test("what is not a page may run nothing, and HSTS is sent only behind HTTPS", async () => {
  const headersOf = async (path: string) => Object.fromEntries((await fetch(host.url + path)).headers);
  for (const path of ["/healthz", "/api/trpc/setup.needed", "/api/files/x", "/api/auth/csrf"]) {
    expect(await headersOf(path)).toMatchObject({
      "content-security-policy": expect.stringMatching(/^sandbox; default-src 'none';[^*]*frame-ancestors 'none'$/),
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-resource-policy": "same-origin",
      "permissions-policy": expect.stringContaining("camera=()"),
      "referrer-policy": "same-origin",
      "x-content-type-options": "nosniff",
    });
  }
  expect(await headersOf("/")).not.toHaveProperty("strict-transport-security");
  changeSite({ url: "https://carrel.example.com" });
  expect(await headersOf("/")).toMatchObject({
    "strict-transport-security": "max-age=31536000",
    "content-security-policy": expect.stringContaining(
      "https:; font-src 'self'; connect-src 'self' wss://carrel.example.com;",
    ),
  });
});
