import { beforeAll, expect, test } from "vitest";
import { unwrapSeed } from "../../lib/owner-key/wrap-seed";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { addUser } from "../workspaces/add-user";
import { setupLink } from "../workspaces/setup";
import { ensureDemo } from "./demo";

const host = testHost();
const signIn = browserSignIns(host);
const SLUG = "paper-moon-kites";
const account = { name: "Ada", email: "ada@acme.example", password: "a long password" };
const count = async (table) => (await host.sql(`SELECT count(*)::int FROM ${table}`))[0].count;
const seen = { failure: undefined, datasetsLeft: 0, previews: [], demos: [] };
let demo, operator;

beforeAll(async () => {
  const { setup } = connectApi(host.url, {}).api;
  const token = new URL(await setupLink()).searchParams.get("token");
  await host.sql(`ALTER TABLE "Room" ADD CONSTRAINT broken CHECK (false)`);
  seen.failure = await ensureDemo().catch((error) => error);
  seen.datasetsLeft = await count(`"Dataset"`);
  seen.previews.push(await setup.preview.query({ token }));
  await host.sql(`ALTER TABLE "Room" DROP CONSTRAINT broken`);
  seen.demos = await Promise.all([ensureDemo(), ensureDemo()]);
  [demo] = seen.demos;
  seen.previews.push(await setup.preview.query({ token }));
  await setup.complete.mutate({ token, account, workspaceName: "Acme" });
  operator = await signIn(account);
});

test("a failure half-way does not block the next try, and two tries at once make one sample", async () => {
  expect(seen).toMatchObject({
    failure: expect.any(Error),
    datasetsLeft: 3,
    previews: [{ hasSample: false }, { hasSample: true }],
  });
  expect(seen.demos[1]).toBeUndefined();
  expect(await operator.api.sample.ensure.mutate()).toEqual({ path: new URL(demo.url).pathname });
  expect(await count(`"Sample"`)).toBe(1);
  expect(await count(`pg_tables WHERE schemaname = 'datasets'`)).toBe(3);
});

test("the three accounts sign in, and each reads a different part", async () => {
  const [eli, farah, sam] = await Promise.all(demo.accounts.map(async (each) => (await signIn(each)).at(SLUG).api));
  const read = (api, from) => api.datasets.query.query({ from, limit: 1000 });
  expect(await read(farah, "payroll")).toMatchObject({ withheld: [], rows: { length: 240 } });
  expect((await read(eli, "payroll")).withheld).toEqual(["salary", "bonus"]);
  expect((await read(sam, "payroll")).withheld).toEqual(["hired", "salary", "bonus"]);
  expect(new Set((await read(sam, "revenue")).rows.map(([, region]) => region))).toEqual(new Set(["Europe"]));
  const regions = async (api) => {
    const [{ result }] = await api.liveBlocks.list.query({ roomId: demo.url.split("/").at(-1) });
    return [...new Set(result.rows.map(([, region]) => region))].sort().join();
  };
  expect(await Promise.all([farah, eli, sam].map(regions))).toEqual([
    "Africa,Americas,Asia,Europe",
    "Americas,Asia",
    "Europe",
  ]);
  expect(await host.sql(`SELECT name FROM "Field" WHERE locked`)).toEqual([{ name: "salary" }]);
  const [{ wrapped }] = await host.sql(`SELECT wrapped FROM "OwnerKey"`);
  expect(await unwrapSeed(wrapped, demo.passphrase)).toHaveLength(32);
});

test("the creator starts as the engineering lead, and switching closes that part's sockets", async () => {
  const { api, headers } = (await signIn(account)).at(SLUG);
  const { me, sample } = await api.workspaces.current.query();
  expect([me.name, sample.passphrase]).toEqual(["Eli Novak", demo.passphrase]);
  const { closed } = await bareSocket(host.url, headers);
  await api.sample.play.mutate({ personId: sample.people[1].id });
  expect(await closed).toBe(4401);
  expect((await api.workspaces.current.query()).me.name).toBe("Farah Idris");
  expect((await api.account.me.query()).email).toBe(account.email);
  await expect(api.apiKeys.create.mutate({ name: "Key" })).rejects.toEqual(refusal("forbidden"));
  await expect(api.invites.create.mutate({})).rejects.toEqual(refusal("forbidden", /sample/));
});

test("the switcher is only the creator's, only in the sample, and only for its people", async () => {
  const colleague = await signIn(await addUser({ email: "bo@acme.example", workspace: "acme", admin: true }));
  const { sample } = await operator.at(SLUG).api.workspaces.current.query();
  const [owner, real] = [{ personId: sample.people[1].id }, { personId: (await colleague.api.account.me.query()).id }];
  await operator.at(SLUG).api.sample.play.mutate(owner);
  expect(await operator.at("acme").api.workspaces.current.query()).toMatchObject({ me: { name: "Ada" }, sample: null });
  await expect(operator.at("acme").api.sample.play.mutate(real)).rejects.toEqual(refusal("forbidden"));
  await expect(operator.at(SLUG).api.sample.play.mutate(real)).rejects.toEqual(refusal("not_found"));
  await expect(colleague.at(SLUG).api.sample.play.mutate(owner)).rejects.toEqual(refusal("not_found"));
  await expect(colleague.api.sample.ensure.mutate()).rejects.toEqual(refusal("forbidden"));
  const eli = (await signIn(demo.accounts[0])).at(SLUG).api;
  expect((await eli.workspaces.current.query()).sample).toBeNull();
  await expect(eli.sample.play.mutate(owner)).rejects.toEqual(refusal("forbidden"));
});

test("no real person joins the sample, and no fictional one leaves it", async () => {
  await expect(addUser({ email: "cy@acme.example", workspace: SLUG })).rejects.toThrow("Nobody can be added");
  await expect(addUser({ email: demo.accounts[1].email, workspace: "acme" })).rejects.toThrow("belong to the sample");
  const { url } = await operator.at("acme").api.invites.create.mutate({});
  const farah = await signIn(demo.accounts[1]);
  await expect(farah.api.invites.accept.mutate({ token: url.split("/").at(-1) })).rejects.toEqual(refusal("forbidden"));
});
