import { createHash, randomUUID } from "node:crypto";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { mockIssuer } from "../../test/mock-issuer";
import { signOnCast } from "../../test/sign-on-cast";
import { smtpListener } from "../../test/smtp-listener";
import { refusal, testHost } from "../../test/test-host";
import { readConfig } from "../platform/config";
import { setChosenNetwork } from "../platform/site";
import { addUser } from "../workspaces/add-user";
import { unlinkByOperator, verifyByOperator } from "./operator-commands";
import { allowPasswords } from "./sign-on-settings";

const host = testHost();
const cast = signOnCast(host);
const { person, through, link, setProvider, setRules } = cast;
const SECRET = "plantedsecret";
const password = "a long password";
const newEmail = (domain = "acme.example") => `${randomUUID()}@${domain}`;
const verified = (email: string, sub: string = randomUUID()) => ({ sub, email, email_verified: true });

beforeEach(async () => {
  await host.sql(`DELETE FROM "RateLimit"`);
  await allowPasswords(null, true);
  await setProvider({ clientSecret: SECRET });
  await setRules();
});

describe("the flow", () => {
  test("uses PKCE and the secret, signs in, and returns to where it began", async () => {
    const { email } = await person();
    const { me, path, asked } = await through(verified(email), { next: "/w/acme/inbox?tab=all" });
    expect([me.email, path]).toEqual([email, "/w/acme/inbox?tab=all"]);
    const { authorization, body } = cast.issuer.tokenRequests.at(-1);
    expect(atob(authorization.slice("Basic ".length))).toBe(`carrel:${SECRET}`);
    expect(createHash("sha256").update(body.code_verifier).digest("base64url")).toBe(
      asked.searchParams.get("code_challenge"),
    );
    expect(await host.sql(`SELECT FROM "SignIn" WHERE "personId" = $1 AND method = 'sso'`, [me.id])).toHaveLength(1);
    expect((await through(cast.issuer.answer.claims, { next: "//elsewhere.example" })).path).toBe("/");
  });

  const answering = (change) => ({ alter: () => cast.issuer.service.once("beforeResponse", change) });
  const reworded = (token: string, edit) => {
    const [header, payload, signature] = token.split(".");
    const parts = edit([header, payload].map((part) => JSON.parse(Buffer.from(part, "base64url").toString())));
    return [...parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")), signature].join(".");
  };
  const forging = (edit) => answering(({ body }) => (body.id_token = reworded(body.id_token, edit)));
  const failing = (statusCode, error) =>
    answering((response) => Object.assign(response, { statusCode, body: { error } }));

  test.each([
    ["state", {}, { alter: (url) => url.searchParams.set("state", "another") }],
    ["nonce", { nonce: "another" }, {}],
    ["audience", { aud: "another" }, {}],
    ["issuer", { iss: "https://another.example" }, {}],
    ["expired", { exp: 1_000_000_000 }, {}],
    ["signature", {}, forging(([header, claims]) => [header, { ...claims, sub: "another" }])],
    ["signature", {}, forging(([, claims]) => [{ alg: "none" }, claims])],
    ["malformed", {}, answering(({ body }) => delete body.id_token)],
    ["client", {}, failing(401, "invalid_client")],
    ["code", {}, failing(400, "invalid_grant")],
    ["denied", {}, { alter: (url) => (url.search += "&error=access_denied&error_description=Call+us") }],
    ["refused", {}, { alter: (url) => (url.search += "&error=Call+us") }],
    ["no_email", { email: undefined }, {}],
  ])("signs nobody in after the failure %s, and keeps the return path", async (failure, claims, how) => {
    const outcome = await through({ ...verified(cast.operator.email), ...claims }, { next: "/w/acme", ...how });
    expect(outcome).toMatchObject({ me: undefined, path: `/sign-in?sso=${failure}&next=%2Fw%2Facme` });
  });

  test("refuses a callback in a browser that did not begin it", async () => {
    let elsewhere: Response;
    await through(verified((await person()).email), {
      alter: async (url) => (elsewhere = await fetch(url, { redirect: "manual" })),
    });
    expect(elsewhere.headers.get("location")).toBe("/sign-in?sso=state");
  });

  test("reads claims of other names, from userinfo if need be", async () => {
    await setProvider({ emailClaim: "upn", nameClaim: "display", allVerified: true, clientAuth: "post" });
    await setRules({ signUp: "anyone" });
    const email = newEmail();
    expect((await through({}, { userinfo: { upn: email, display: "Uma" } })).me).toMatchObject({ email, name: "Uma" });
    expect(cast.issuer.tokenRequests.at(-1).body.client_secret).toBe(SECRET);
    expect((await through({}, { userinfo: { sub: "another", upn: newEmail() } })).failure).toBe("no_email");
  });
});

describe("the provider's settings", () => {
  test("the secret is in no answer, row or journal entry, and does not follow a change of issuer", async () => {
    const other = await mockIssuer();
    host.allowHosts.push(new URL(other.url).host);
    await expect(setProvider({ issuer: other.url })).rejects.toEqual(refusal("invalid_input", /another issuer/));
    const shown = await cast.operator.api.signOn.settings.query();
    expect(shown.provider).toMatchObject({ issuer: cast.issuer.url, hasSecret: true });
    const rows = await host.sql(`SELECT body FROM "JournalEntry" UNION SELECT value FROM "Setting"`);
    expect(JSON.stringify(rows)).toContain("sign_on.provider_set");
    expect(JSON.stringify([shown, rows, await cast.nobody.signOn.options.query()])).not.toContain(SECRET);

    const midway = await through({}, { alter: () => setProvider({ issuer: other.url, clientSecret: "" }) });
    expect([midway.failure, other.tokenRequests]).toEqual(["issuer", []]);
    await other.stop();
    expect((await through({})).failure).toBe("unreachable");
    const check = cast.operator.api.signOn.checkProvider.mutate({ issuer: other.url, clientId: "x" });
    await expect(check).rejects.toEqual(refusal("provider_error", /nothing is listening/));
  });

  test("a check says what is wrong", async () => {
    const check = (issuer: string) => cast.operator.api.signOn.checkProvider.mutate({ issuer, clientId: "x" });
    expect(await check(`${cast.issuer.url}/`)).toEqual({ warnings: [] });
    await expect(check(`${cast.issuer.url}/realm`)).rejects.toEqual(refusal("provider_error", /status 404/));
    await expect(check(host.url)).rejects.toEqual(refusal("forbidden", /private address/));
    const alias = cast.issuer.url.replace("127.0.0.1", "localhost");
    host.allowHosts.push(new URL(alias).host);
    await expect(check(alias)).rejects.toEqual(refusal("provider_error", /names the issuer “http:..127/));
  });
});

describe("linking", () => {
  test("an address links only when both sides have verified it", async () => {
    const { email } = await person({ verified: false });
    expect((await through(verified(email))).failure).toBe("account_unverified");
    await verifyByOperator(email);
    for (const asked of [email, newEmail()])
      expect((await through({ email: asked })).failure).toBe("provider_unverified");
    expect((await through({ email }, { next: await cast.invite() })).failure).toBe("provider_unverified");
    expect((await through(verified(email))).me.email).toBe(email);
  });

  test("the subject decides from then on, whatever becomes of the address", async () => {
    const [{ email }, sub] = [await person(), randomUUID()];
    const first = await through(verified(email, sub));
    expect((await through(verified(cast.operator.email, sub))).me.email).toBe(email);
    expect((await through({ sub })).me.email).toBe(email);
    expect((await through(verified(email))).failure).toBe("other_identity");
    await unlinkByOperator(email);
    await expect(first.api.account.me.query()).rejects.toEqual(refusal("unauthenticated"));
    expect((await through(verified(email))).me.email).toBe(email);
  });

  test("an owner links an identity with their password, in their own sign-in, and unlinks it", async () => {
    const [owner, other, sub] = [await person({ verified: false }), await person(), randomUUID()];
    await expect(link({ ...owner, password: "a guess" }, { sub })).rejects.toEqual(refusal("forbidden"));
    expect((await link({ ...owner, cookie: other.cookie }, { sub })).failure).toBe("link_expired");
    expect((await link(owner, verified(newEmail(), sub))).path).toBe("/w/acme/settings/security");
    expect((await owner.api.signOn.waysIn.query()).emailVerified).toBe(false);
    expect((await link(other, { sub })).path).toBe("/w/acme/settings/security?sso=identity_taken");
    expect((await through(verified(owner.email, sub))).me.email).toBe(owner.email);
    expect((await owner.api.signOn.waysIn.query()).emailVerified).toBe(true);
    await owner.api.signOn.unlink.mutate();
    expect((await through({ sub })).failure).toBe("no_email");
  });

  test("an invite admits one new person, who cannot unlink their only way in", async () => {
    expect((await through(verified(newEmail()))).failure).toBe("invite_only");
    const [next, email] = [await cast.invite(), newEmail()];
    const joined = await through({ email }, { next });
    expect([joined.path, joined.me.email]).toEqual(["/w/acme", email]);
    await expect(joined.api.signOn.unlink.mutate()).rejects.toEqual(refusal("conflict", /only way in/));
    expect((await through(verified(newEmail()), { next })).failure).toBe("invite");

    await addUser({ email, workspace: "acme" }, async () => "unused");
    const members = await cast.operator.at("acme").api.members.list.query();
    expect(members.find((member) => member.email === email).unverified).toBe(true);
    expect(members.find((member) => member.email === cast.operator.email).unverified).toBeUndefined();
  });
});

test("passwords go off only once the operator is linked, and then the server takes none", async () => {
  const { operator, nobody } = cast;
  const off = () => operator.api.signOn.allowPasswords.mutate({ passwords: false });
  await expect(off()).rejects.toEqual(refusal("conflict", /locked out/));
  await link(operator, { sub: "operator" });
  await setRules({ signUp: "anyone" });
  await off();

  const account = { name: "Zed", email: newEmail(), password };
  const token = (await cast.invite()).replace("/invite/", "");
  for (const attempt of [
    () => cast.signIn(operator),
    () => nobody.invites.register.mutate({ token, account }),
    () => nobody.signUp.direct.mutate(account),
    () => nobody.signUp.request.mutate(account),
    () => operator.api.account.changePassword.mutate({ current: operator.password, next: password }),
  ])
    await expect(attempt()).rejects.toThrow(/Passwords are switched off/);
  for (const attempt of [
    () => operator.api.signOn.unlink.mutate(),
    () => operator.api.signOn.removeProvider.mutate(),
    () => setProvider({ clientId: "another" }),
  ])
    await expect(attempt()).rejects.toEqual(refusal("conflict", /only way in/));
  expect((await through({ sub: "operator" })).me.isOperator).toBe(true);

  await allowPasswords(null, true);
  await expect(cast.signIn(operator)).resolves.toHaveProperty("signInId");
});

test("without mail, only a server that is open to anyone takes a sign-up by password", async () => {
  const account = { name: "Zed", email: newEmail(), password };
  for (const rules of [{}, { signUp: "domains", domains: ["acme.example"] }]) {
    await setRules(rules);
    await expect(cast.nobody.signUp.direct.mutate(account)).rejects.toEqual(refusal("forbidden"));
  }
  for (const domain of ["evilacme.example", "sub.acme.example"])
    expect((await through(verified(newEmail(domain)))).failure).toBe("domain");
  expect((await through({ email: newEmail() })).failure).toBe("provider_unverified");
  expect(await (await through(verified(newEmail()))).api.workspaces.list.query()).toEqual([]);

  await setRules({ signUp: "anyone" });
  await cast.nobody.signUp.direct.mutate(account);
  expect((await through(verified(account.email))).failure).toBe("account_unverified");
});

test("workspaces are created by whom the operator chose, up to a limit that leaving does not reset", async () => {
  const [member, admin] = [await person(), await person({ admin: true })];
  const create = ({ api }) => api.workspaces.create.mutate({ name: "Mine" });
  await expect(create(admin)).rejects.toEqual(refusal("forbidden"));
  await setRules({ createWorkspace: "admins", workspacesPerPerson: 1 });
  await expect(create(member)).rejects.toEqual(refusal("forbidden"));
  expect(await admin.api.workspaces.mayCreate.query()).toBe(true);
  const raced = await Promise.allSettled([create(admin), create(admin), create(admin)]);
  expect(raced.filter(({ status }) => status === "fulfilled")).toHaveLength(1);

  await setRules({ createWorkspace: "anyone", workspacesPerPerson: 1 });
  await create(member);
  await host.sql(`UPDATE "Member" SET "removedAt" = now() WHERE "personId" = $1`, [
    (await member.api.account.me.query()).id,
  ]);
  await expect(create(member)).rejects.toEqual(refusal("conflict", /may create 1 workspace/));
  await Promise.all([create(cast.operator), create(cast.operator)]);
});

describe("with mail", () => {
  let smtp: Awaited<ReturnType<typeof smtpListener>>;
  beforeAll(async () => {
    smtp = await smtpListener();
    setChosenNetwork({ allowHosts: [], mail: readConfig(smtp.env).mail });
  });
  afterAll(() => smtp.close());

  async function mailTo(email: string) {
    const find = () => smtp.received.find(({ to }) => to.includes(email));
    await expect.poll(find).toBeDefined();
    return find().body;
  }
  const tokenIn = async (email: string) => /http\S+[/=#]([\w-]{40,})/.exec(await mailTo(email))[1];

  test("signing up takes the emailed link, tells nobody who has an account, and is limited", async () => {
    const { signUp } = cast.nobody;
    await setRules({ signUp: "domains", domains: ["Acme.example"] });
    await expect(signUp.request.mutate({ email: newEmail("other.example") })).rejects.toEqual(refusal("forbidden"));
    const [email, taken] = [newEmail(), cast.operator.email];
    expect(await signUp.request.mutate({ email })).toEqual(await signUp.request.mutate({ email: taken }));
    expect(await mailTo(taken)).not.toContain("/sign-up/");

    const finish = { token: await tokenIn(email), name: "Zed", password };
    await expect(signUp.finish.mutate({ ...finish, token: finish.token.slice(0, -4) })).rejects.toEqual(
      refusal("invalid_token"),
    );
    await signUp.finish.mutate(finish);
    await expect(signUp.finish.mutate(finish)).rejects.toEqual(refusal("conflict"));
    expect((await through(verified(email))).me.name).toBe("Zed");

    await Promise.all([signUp.request.mutate({ email }), signUp.request.mutate({ email })]);
    await expect(signUp.request.mutate({ email })).rejects.toEqual(refusal("rate_limited"));
    await setRules({ signUp: "anyone" });
    await expect(signUp.direct.mutate({ ...finish, email: newEmail() })).rejects.toEqual(refusal("forbidden"));
  });

  test("confirming an address takes both the link and the account, and comes before a workspace", async () => {
    const { api, email } = await person({ verified: false });
    await setRules({ createWorkspace: "anyone" });
    await expect(api.workspaces.create.mutate({ name: "Mine" })).rejects.toEqual(refusal("forbidden", /Verify/));
    await api.signOn.requestConfirmation.mutate();
    const token = await tokenIn(email);
    await expect(cast.operator.api.signOn.confirmEmail.mutate({ token })).rejects.toEqual(refusal("forbidden"));
    await expect(cast.nobody.signUp.preview.query({ token })).rejects.toEqual(refusal("invalid_token"));
    await api.signOn.confirmEmail.mutate({ token });
    await expect(api.workspaces.create.mutate({ name: "Mine" })).resolves.toHaveProperty("slug");
  });

  test("whoever registered another's address loses their link when its owner resets the password", async () => {
    const [squatter, sub] = [await person({ verified: false }), randomUUID()];
    const { email } = squatter;
    await link(squatter, { sub });
    await cast.nobody.passwordReset.ask.mutate({ email });
    await cast.nobody.passwordReset.complete.mutate({ token: await tokenIn(email), password });
    expect((await through({ sub })).me).toBeUndefined();
    expect((await through(verified(email))).me.email).toBe(email);
  });
});
