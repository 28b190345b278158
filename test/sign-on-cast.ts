import { randomUUID } from "node:crypto";
import { afterAll, beforeAll } from "vitest";
import { runAs } from "../server/platform/actor";
import { addUser } from "../server/workspaces/add-user";
import { hashPassword } from "../server/workspaces/password";
import { browserSignIns } from "./browser-sign-in";
import { mockIssuer } from "./mock-issuer";
import { connectApi } from "./test-host";

const quickHash = (password: string) => hashPassword(password, { N: 1024, r: 8, p: 1 });
const cookiesOf = (response: Response) => response.headers.getSetCookie().map((line) => line.split(";")[0]);

/** An operator, a provider on loopback, and a browser's way through the flow. */
export function signOnCast(host) {
  const signIn = browserSignIns(host);

  /** As `carrel user add` makes one, and signed in. */
  async function person({ admin = false, verified = true } = {}) {
    const email = `${randomUUID()}@acme.example`;
    const user = await runAs({ kind: "system" }, () => addUser({ email, workspace: "acme", admin }, quickHash));
    if (!verified) await host.sql(`UPDATE "Person" SET "emailVerifiedAt" = NULL WHERE email = $1`, [email]);
    return { ...user, ...(await signIn(user)) };
  }

  /** `cookie` is the browser's sign-in, and `alter` may change the callback's address on the way. */
  async function through(
    claims: Record<string, unknown>,
    { userinfo = {}, next = "/", start = "", cookie = "", alter = (_callback: URL): unknown => undefined } = {},
  ) {
    cast.issuer.answer = { claims: { sub: randomUUID(), ...claims }, userinfo };
    const get = (url, cookies = "") => fetch(url, { redirect: "manual", headers: { cookie: cookies } });
    let last = await get(start || `${host.url}/api/sso/start?${new URLSearchParams({ next })}`, cookie);
    const asked = new URL(last.headers.get("location"), host.url);
    if (asked.origin !== host.url) {
      const callback = new URL((await get(asked)).headers.get("location"));
      await alter(callback);
      last = await get(callback, [cookie, ...cookiesOf(last)].join("; "));
    }
    const path = last.headers.get("location");
    const session = cookiesOf(last).find((pair) => pair.startsWith("carrel.sign-in="));
    const { api } = connectApi(host.url, { cookie: session ?? "", origin: host.url });
    const me = session && (await api.account.me.query());
    return { path, asked, api, me, failure: new URL(path, host.url).searchParams.get("sso") };
  }

  /** As the account's owner does under Settings. */
  async function link(owner, claims: Record<string, unknown>) {
    const { url } = await owner.api.signOn.link.mutate({ password: owner.password, next: "/w/acme/settings/security" });
    return through(claims, { start: url, cookie: owner.cookie });
  }

  const cast = {
    issuer: undefined as Awaited<ReturnType<typeof mockIssuer>>,
    operator: undefined as Awaited<ReturnType<typeof person>>,
    nobody: undefined as ReturnType<typeof connectApi>["api"],
    ...{ person, through, link, signIn },
    setProvider: (more = {}) =>
      cast.operator.api.signOn.saveProvider.mutate({ issuer: cast.issuer.url, clientId: "carrel", ...more }),
    setRules: (more = {}) =>
      cast.operator.api.signOn.saveRules.mutate({
        ...{ signUp: "invite", domains: [], createWorkspace: "operator", workspacesPerPerson: 3 },
        ...more,
      }),
    invite: async () => new URL((await cast.operator.at("acme").api.invites.create.mutate({})).url).pathname,
  };

  beforeAll(async () => {
    cast.issuer = await mockIssuer();
    host.allowHosts.push(new URL(cast.issuer.url).host);
    cast.nobody = connectApi(host.url, {}).api;
    cast.operator = await person({ admin: true });
    await host.sql(`UPDATE "Person" SET "isOperator" = true WHERE email = $1`, [cast.operator.email]);
  });
  afterAll(() => cast.issuer.stop());
  return cast;
}
