import { randomUUID } from "node:crypto";
import { TOTP } from "otpauth";
import { afterAll, describe, expect, test } from "vitest";
import { SAMPLE_DOMAIN } from "../../lib/sample-people";
import { CODE_NEEDED, signInHost } from "../../lib/sign-in-host";
import { DEFAULT_SIGN_ON_RULES } from "../../lib/sign-on";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { smtpListener } from "../../test/smtp-listener";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { runAs } from "../platform/actor";
import { readConfig } from "../platform/config";
import { inInstallation } from "../platform/database";
import { writeSetting } from "../platform/settings";
import { addUser } from "./add-user";
import { ALLOWED_FAILURES } from "./limit-failures";
import { hashPassword } from "./password";
import { resetByOperator } from "./reset-link";
import { RESET_LIMITS } from "./reset-mail";
import { CODE_LIMITS } from "./second-factor-codes";
import { SIGN_ON_RULES } from "./sign-on-rules";

const smtp = await smtpListener();
afterAll(() => smtp.close());
const host = testHost();
host.mail = readConfig(smtp.env).mail;
const signIn = browserSignIns(host);

const NEW_PASSWORD = "a brand new password";
const SIGNED_IN = { signInId: expect.any(String) };
const refused = (words: RegExp) => ({ refusal: expect.stringMatching(words) });
const quickHash = (password: string) => hashPassword(password, { N: 1024, r: 8, p: 1 });

async function newUser(email = `${randomUUID()}@acme.example`, workspace = "acme") {
  const user = await addUser({ email, workspace }, quickHash);
  const [{ id }] = await host.sql(`SELECT id FROM "Person" WHERE email = $1`, [email]);
  return { ...user, id };
}

const attempt = ({ email, password }, more = {}) =>
  signInHost().signIn({ email, password, address: randomUUID(), ...more });
const signInsOf = ({ id }) => host.sql(`SELECT id FROM "SignIn" WHERE "personId" = $1`, [id]);
const journalOf = ({ id }) =>
  host.sql(`SELECT type, body, "workspaceId" FROM "JournalEntry" WHERE "subjectId" = $1 ORDER BY seq`, [id]);
const typesOf = async (user) => (await journalOf(user)).map(({ type }) => type);

/** `next` is the code after the one that turned it on, so it is in the window wherever a step's edge falls. */
async function withSecondFactor() {
  const user = await newUser();
  const browser = await signIn(user);
  const { secret } = await browser.api.security.beginSecondFactor.mutate({ password: user.password });
  const [app, timestamp] = [new TOTP({ secret }), Date.now()];
  const first = app.generate({ timestamp });
  const { recoveryCodes } = await browser.api.security.confirmSecondFactor.mutate({ code: first });
  return { user, browser, secret, recoveryCodes, first, next: app.generate({ timestamp: timestamp + 30_000 }) };
}

describe("a second factor", () => {
  test("needs the password and then a code to turn on, which ends the other sign-ins", async () => {
    const user = await newUser();
    const [{ api, signInId }, elsewhere] = [await signIn(user), await signIn(user)];
    const { closed } = await bareSocket(host.url, elsewhere.at("acme").headers);
    const { beginSecondFactor: begin, confirmSecondFactor: confirm } = api.security;
    await expect(begin.mutate({ password: "wrong" })).rejects.toEqual(refusal("forbidden", /password/));
    const { secret } = await begin.mutate({ password: user.password });
    await expect(confirm.mutate({ code: "abcdef" })).rejects.toEqual(refusal("forbidden", /not right/));
    expect(await attempt(user)).toEqual(SIGNED_IN);
    await confirm.mutate({ code: new TOTP({ secret }).generate() });
    expect(await closed).toBe(4401);
    expect(await attempt(user)).toEqual({ refusal: CODE_NEEDED });
    expect(await signInsOf(user)).toEqual([{ id: signInId }]);
    await expect(begin.mutate({ password: user.password })).rejects.toEqual(refusal("conflict", /on already/));
  });

  test("takes each code once, also in a race, and never without the password", async () => {
    const { user, browser, secret, first, next, recoveryCodes } = await withSecondFactor();
    expect(await attempt({ ...user, password: "wrong" }, { code: next })).toEqual(refused(/do not match/));
    expect(await attempt(user, { code: first })).toEqual(refused(/has been used/));
    for (const code of [next, recoveryCodes[0].toUpperCase().replaceAll("-", " ")]) {
      await host.sql(`DELETE FROM "RateLimit"`);
      const outcomes = await Promise.all([1, 2, 3, 4].map(() => attempt(user, { code })));
      expect(outcomes.filter((outcome) => "signInId" in outcome)).toHaveLength(1);
    }
    expect(new Set(recoveryCodes).size).toBe(10);
    expect((await browser.api.security.read.query()).secondFactor.recoveryCodesLeft).toBe(9);
    const stored = JSON.stringify([await host.sql(`SELECT * FROM "SecondFactor"`), await journalOf(user)]);
    for (const hidden of [secret, ...recoveryCodes, recoveryCodes[1].replaceAll("-", "")])
      expect(stored).not.toContain(hidden);
  });

  test("limits wrong codes from however many addresses, and the right password buys no more", async () => {
    const { user, next } = await withSecondFactor();
    const [short, daily] = CODE_LIMITS;
    const guesses = Array.from({ length: short.points + 2 }, () => attempt(user, { code: "guess" }));
    const outcomes = await Promise.all(guesses);
    expect(outcomes.filter(({ refusal }) => /not right/.test(refusal))).toHaveLength(short.points);
    expect(await attempt(user)).toEqual({ refusal: CODE_NEEDED });
    expect(await attempt(user, { code: next })).toEqual(refused(/^Too many wrong codes.* minutes\.$/));
    await host.sql(`DELETE FROM "RateLimit" WHERE key LIKE 'code:%'`);
    await host.sql(`UPDATE "RateLimit" SET points = $1 WHERE key LIKE 'code-daily:%'`, [daily.points]);
    expect(await attempt(user, { code: next })).toEqual(refused(/Try again in 24 hours/));
  });

  test("gets new recovery codes for the password, and turns off for the password and a code", async () => {
    const { user, browser, recoveryCodes: old } = await withSecondFactor();
    const { password } = user;
    const { renewRecoveryCodes: renew, turnOffSecondFactor: turnOff } = browser.api.security;
    await expect(renew.mutate({ password: "wrong" })).rejects.toEqual(refusal("forbidden"));
    const [code] = (await renew.mutate({ password })).recoveryCodes;
    await expect(turnOff.mutate({ password, code: old[0] })).rejects.toEqual(refusal("forbidden", /code/));
    await expect(turnOff.mutate({ password: "wrong", code })).rejects.toEqual(refusal("forbidden", /password/));
    await turnOff.mutate({ password, code });
    expect(await attempt(user)).toEqual(SIGNED_IN);
    expect((await typesOf(user)).slice(-5)).toEqual(
      ["second_factor_on", "recovery_codes_renewed", "recovery_code_used", "second_factor_off", "signed_in"].map(
        (type) => `account.${type}`,
      ),
    );
  });
});

describe("a reset", () => {
  const anyone = () => connectApi(host.url, {}).api.passwordReset;
  const complete = (token: string, password = NEW_PASSWORD) => anyone().complete.mutate({ token, password });
  const jobs = () =>
    host.sql(`SELECT payload FROM graphile_worker._private_jobs WHERE last_error LIKE '%451%' AND locked_at IS NULL`);
  async function delivered() {
    const waiting = () => host.sql("SELECT FROM graphile_worker.jobs WHERE task_identifier = 'password-reset.mail'");
    await expect.poll(waiting).toEqual([]);
    return smtp.received.splice(0);
  }
  const tokenIn = (text: string) => new RegExp(`${host.url}/reset-password#([\\w-]{43})`).exec(text)[1];
  async function mailedToken({ email }) {
    await anyone().ask.mutate({ email });
    return tokenIn((await delivered())[0].body);
  }
  const byOperator = ({ email }, secondFactor = false) => resetByOperator(email, { siteUrl: host.url, secondFactor });

  test("answers every address alike, up to a limit, and mails only a real account", async () => {
    const [user, fictional] = [await newUser(), `farah@${SAMPLE_DOMAIN}`];
    await host.sql(`INSERT INTO "Person" (id, email, name) VALUES ('farah', $1, 'Farah')`, [fictional]);
    const answers = [];
    for (const email of [user.email, "nobody@acme.example", fictional]) {
      const { api, received } = connectApi(host.url, {});
      const ask = () => api.passwordReset.ask.mutate({ email });
      for (let count = 0; count < RESET_LIMITS.email.points; count++) await ask();
      await expect(ask()).rejects.toEqual(refusal("rate_limited", /this email/));
      answers.push(received.join());
    }
    expect(new Set(answers).size).toBe(1);
    expect((await delivered()).flatMap(({ to }) => to)).toEqual(Array(RESET_LIMITS.email.points).fill(user.email));
    await host.sql(`UPDATE "RateLimit" SET points = 1000 WHERE key LIKE 'reset-address:%'`);
    await expect(anyone().ask.mutate({ email: "new@acme.example" })).rejects.toEqual(
      refusal("rate_limited", /network/),
    );
    await host.sql(`DELETE FROM "RateLimit"`);
  });

  test("outlasts a refusing mail server and a restart, and its token is stored nowhere", async () => {
    const user = await newUser();
    smtp.refusals.set(user.email, [451]);
    await anyone().ask.mutate({ email: user.email });
    await expect.poll(jobs).toHaveLength(1);
    const queued = await jobs();
    await host.stop();
    await host.sql(`UPDATE graphile_worker._private_jobs SET run_at = now()`);
    await host.start();
    const token = tokenIn((await delivered())[0].body);
    const rows = await host.sql(`SELECT * FROM "PasswordReset" WHERE "personId" = $1`, [user.id]);
    expect(rows).toHaveLength(1);
    expect(Math.round((rows[0].expiresAt - Date.now()) / 600_000)).toBe(6);
    expect(JSON.stringify([queued, rows, await journalOf(user)])).not.toContain(token);
    expect(await anyone().preview.query({ token })).toMatchObject({ email: user.email });
  });

  test("works once, ends every sign-in, lifts a lock-out, and leaves a verified account its keys", async () => {
    const user = await newUser();
    await host.sql(`UPDATE "Person" SET "emailVerifiedAt" = now() WHERE id = $1`, [user.id]);
    const { closed } = await bareSocket(host.url, (await signIn(user)).at("acme").headers);
    for (let count = 0; count < ALLOWED_FAILURES.account; count++) await attempt({ ...user, password: "guess" });
    const [token, other] = [await mailedToken(user), await mailedToken(user)];
    await expect(complete(token, "short")).rejects.toEqual(refusal("invalid_input", /at least 10/));
    const outcomes = await Promise.allSettled([complete(token), complete(token), complete(other)]);
    expect(outcomes.flatMap(({ value }) => value ?? [])).toMatchObject([{ endsKeys: false }]);
    expect(outcomes.flatMap(({ reason }) => reason ?? [])).toEqual(Array(2).fill(refusal("invalid_token")));
    expect(await closed).toBe(4401);
    expect(await signInsOf(user)).toEqual([]);
    expect(await attempt(user)).toEqual(refused(/do not match/));
    expect(await attempt({ ...user, password: NEW_PASSWORD })).toEqual(SIGNED_IN);
    expect(await host.sql(`SELECT FROM "ApiKey" WHERE "personId" = $1`, [user.id])).toHaveLength(1);
  });

  test("is void after its hour, and once the password changes", async () => {
    const user = await newUser();
    const late = await mailedToken(user);
    await host.sql(`UPDATE "PasswordReset" SET "expiresAt" = now() - interval '1 second'`);
    await expect(complete(late)).rejects.toEqual(refusal("invalid_token"));
    const token = await mailedToken(user);
    await (
      await signIn(user)
    ).api.account.changePassword.mutate({ current: user.password, next: "chosen by its owner" });
    await expect(complete(token)).rejects.toEqual(refusal("invalid_token"));
  });

  test("of an address that was never verified shuts out whoever registered it, in every workspace", async () => {
    const [user, colleague] = [await newUser(), await newUser()];
    const keys = [user.apiKey, (await newUser(user.email, "second")).apiKey];
    const withKey = (key) => connectApi(host.url, { authorization: `Bearer ${key}` }).api.members.list.query();
    await host.sql(`UPDATE "Person" SET "emailVerifiedAt" = NULL WHERE id = $1`, [user.id]);
    await host.sql(`INSERT INTO "Identity" VALUES ('https://idp.example', 'squatter', $1)`, [user.id]);
    await host.sql(
      `INSERT INTO "AgentKey" (id, "workspaceId", "personId", name, "tokenHash", "expiresAt")
       SELECT 'k', id, $1, 'bot', 'x', now() + interval '1 day' FROM "Workspace" WHERE slug = 'second'`,
      [user.id],
    );
    const token = await mailedToken(user);
    expect(await anyone().preview.query({ token })).toMatchObject({ endsKeys: true });
    await complete(token);
    for (const key of keys) await expect(withKey(key)).rejects.toEqual(refusal("unauthenticated"));
    expect(await withKey(colleague.apiKey)).not.toEqual([]);
    expect(await host.sql(`SELECT FROM "Identity" UNION ALL SELECT FROM "AgentKey"`)).toEqual([]);
    expect((await typesOf(user)).filter((type) => /reset|revoked/.test(type)).sort()).toEqual([
      ...["account.password_reset", "account.password_reset", "agent_key.revoked"],
      ...["api_key.revoked", "api_key.revoked"],
    ]);
    expect(await anyone().preview.query({ token: await mailedToken(user) })).toMatchObject({ endsKeys: false });
  });

  test("leaves the second factor in the way, until the operator removes it", async () => {
    const { user } = await withSecondFactor();
    const renewed = { ...user, password: NEW_PASSWORD };
    expect(await complete(await mailedToken(user))).toMatchObject({ hasSecondFactor: true });
    expect(await byOperator(user)).toMatchObject({ secondFactor: "on" });
    expect(await attempt(renewed)).toEqual({ refusal: CODE_NEEDED });
    const { link, secondFactor } = await byOperator(user, true);
    expect(secondFactor).toBe("removed");
    await complete(tokenIn(link));
    expect(await attempt(renewed)).toEqual(SIGNED_IN);
    const removal = (await journalOf(user)).find(({ type }) => type === "account.second_factor_removed");
    expect(JSON.parse(removal.body).actor).toEqual({ kind: "operator" });
    await expect(byOperator({ email: "nobody@acme.example" })).rejects.toMatchObject({ code: "not_found" });
  });

  test("is refused, as a change is, while passwords are switched off", async () => {
    const user = await newUser();
    const [{ api }, token] = [await signIn(user), await mailedToken(user)];
    const allow = (passwords: boolean) =>
      runAs({ kind: "system" }, () =>
        inInstallation((db) => writeSetting(db, SIGN_ON_RULES, { ...DEFAULT_SIGN_ON_RULES, passwords })),
      );
    await allow(false);
    const tries = await Promise.allSettled([
      anyone().ask.mutate({ email: user.email }),
      complete(token),
      byOperator(user),
      api.account.changePassword.mutate({ current: user.password, next: NEW_PASSWORD }),
    ]);
    await allow(true);
    expect(tries.map(({ reason }) => reason?.message)).toEqual(Array(4).fill(expect.stringMatching(/switched off/)));
  });
});

describe("sign-ins", () => {
  const FIREFOX = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:128.0) Gecko/20100101 Firefox/128.0";

  test("are listed to their person alone, and journaled in each workspace without their address", async () => {
    const user = await newUser();
    await newUser(user.email, "second");
    const { signInId } = await attempt(user, { address: "::ffff:192.0.2.9", userAgent: FIREFOX });
    const [here, stranger] = [await signIn(user), await signIn(await newUser())];
    await host.sql(`UPDATE "SignIn" SET "lastSeenAt" = '2020-01-01Z' WHERE "personId" = $1`, [user.id]);
    const { signIns } = await here.api.security.signIns.query();
    expect(signIns).toMatchObject([
      { isThisOne: true, browser: "Unknown browser", lastSeenAt: expect.not.stringMatching(/^2020/) },
      { isThisOne: false, browser: "Firefox on Windows", address: "192.0.2.9", method: "password" },
    ]);
    expect((await here.api.security.signIns.query()).signIns).toEqual(signIns);
    const entries = (await journalOf(user)).filter(({ type }) => type === "account.signed_in");
    expect([entries.length, new Set(entries.map(({ workspaceId }) => workspaceId)).size]).toEqual([4, 2]);
    expect(JSON.stringify(entries)).not.toMatch(/192\.0\.2\.9|Firefox/);

    await expect(stranger.api.security.endSignIn.mutate({ signInId })).rejects.toEqual(refusal("not_found"));
    await here.api.security.endSignIn.mutate({ signInId });
    expect(await signInsOf(user)).toEqual([{ id: here.signInId }]);
  });

  test("end everywhere, with their sockets, for that person alone", async () => {
    const [user, colleague] = [await newUser(), await newUser()];
    const [here, elsewhere] = [await signIn(user), await signIn(user), await signIn(colleague)];
    const { closed } = await bareSocket(host.url, elsewhere.at("acme").headers);
    await here.api.security.signOutEverywhere.mutate({ keepThisOne: true });
    expect(await closed).toBe(4401);
    await here.api.security.signOutEverywhere.mutate({});
    expect([await signInsOf(user), await signInsOf(colleague)]).toMatchObject([[], [{}]]);
    expect(await typesOf(user)).toContain("account.signed_out_everywhere");
  });
});
