import { beforeAll, expect, test } from "vitest";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { testHost } from "../../test/test-host";
import { addUser } from "../workspaces/add-user";
import { originAllowed } from "./origin";

const host = testHost();
const signIn = browserSignIns(host);
let user, browser, signedIn;

beforeAll(async () => {
  user = await addUser({ email: "ada@acme.example", workspace: "acme" });
  browser = await signIn(user);
  signedIn = { cookie: browser.cookie, "x-carrel-workspace": "acme" };
});

const foreign = [{ origin: "https://other.example" }, { origin: "null" }, { origin: "http://127.0.0.1:1" }, {}];

async function createRoom(title, headers) {
  const init = {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify({ title }),
  };
  return (await fetch(`${host.url}/api/trpc/rooms.create`, init)).status;
}

test("a mutation with the cookie works only from our own pages, and never by GET", async () => {
  for (const origin of foreign) expect(await createRoom("Forged", { ...signedIn, ...origin })).toBe(403);
  const byGet = await fetch(`${host.url}/api/trpc/rooms.create?input=${encodeURIComponent('{"title":"Forged"}')}`, {
    headers: signedIn,
  });
  expect(byGet.ok).toBe(false);
  expect(await createRoom("Forged", { ...signedIn, authorization: "Bearer wrong" })).toBe(401);
  expect(await createRoom("Ours", { ...signedIn, origin: host.url })).toBe(200);
  expect(await createRoom("Script", { authorization: `Bearer ${user.apiKey}` })).toBe(200);
  expect(await host.sql(`SELECT title FROM "Room" ORDER BY title`)).toEqual([{ title: "Ours" }, { title: "Script" }]);
});

test("the auth route is behind the same check", async () => {
  const response = await fetch(`${host.url}/api/auth/signout`, {
    method: "POST",
    headers: { ...signedIn, ...foreign[0] },
  });
  expect(response.status).toBe(403);
});

test.each(["/api/trpc", "/api/rooms"])("%s opens a socket only from our own pages, for a member", async (path) => {
  const status = async (headers) => (await bareSocket(host.url, headers, path)).status;
  for (const origin of foreign) expect(await status({ ...signedIn, ...origin })).toBe(403);
  expect(await status({ origin: host.url })).toBe(401);
  expect(await status({ ...signedIn, origin: host.url, "x-carrel-workspace": (await host.addWorkspace()).slug })).toBe(
    401,
  );
  expect(await status({ ...signedIn, origin: host.url })).toBe(101);
});

test("each name of the server is its own origin", () => {
  const allowed = (origin, name) => originAllowed({ origin, host: name, cookie: "a=b" }, "http://127.0.0.1:3000");
  expect(allowed("http://localhost:3000", "localhost:3000")).toBe(true);
  expect(allowed("http://localhost:3001", "localhost:3000")).toBe(false);
  expect(allowed("http://localhost:3000", "127.0.0.1:3000")).toBe(false);
});
