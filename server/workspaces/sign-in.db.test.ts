import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { signInHost } from "../../lib/sign-in-host";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { refusal, testHost } from "../../test/test-host";
import { hashToken } from "../platform/secrets";
import { addUser } from "./add-user";
import { ALLOWED_FAILURES } from "./limit-failures";

const host = testHost();
const signIn = browserSignIns(host);

const newUser = () => addUser({ email: `${randomUUID()}@acme.example`, workspace: "acme" });
const attempt = (email, password, address = randomUUID() as string) =>
  signInHost().signIn({ email, password, address });
const SIGNED_IN = { signInId: expect.any(String) };

test("a wrong password, an unknown email and nonsense get one answer", async () => {
  const { email, password } = await newUser();
  const wrong = await attempt(email, "not the password");
  expect(wrong).toEqual({ refusal: expect.stringMatching(/do not match/) });
  for (const credentials of [
    ["nobody@acme.example", password],
    ["a\0b@acme.example", password],
    [email, ""],
    [undefined, { a: 1 }],
  ]) {
    expect(await attempt(credentials[0], credentials[1])).toEqual(wrong);
  }
  expect(await attempt(` ${email.toUpperCase()} `, password)).toEqual(SIGNED_IN);
});

test("parallel guesses at one account stop at the limit, from however many addresses, until the window ends", async () => {
  const { email, password } = await newUser();
  const outcomes = await Promise.all(
    Array.from({ length: ALLOWED_FAILURES.account + 4 }, () => attempt(email, "guess")),
  );
  expect(outcomes.filter((outcome) => /do not match/.test(outcome.refusal))).toHaveLength(ALLOWED_FAILURES.account);
  expect(await attempt(email, password)).toEqual({
    refusal: expect.stringMatching(/^Too many failed attempts for this account\. Try again in 1\d minutes\.$/),
  });
  await host.sql(`UPDATE "RateLimit" SET expire = 1`);
  expect(await attempt(email, password)).toEqual(SIGNED_IN);
  expect(await host.sql(`SELECT key FROM "RateLimit" WHERE expire = 1`)).toEqual([]);
});

test("an address is limited across accounts, and successful sign-ins are not counted", async () => {
  const [{ email, password }, address] = [await newUser(), "192.0.2.7"];
  await attempt("first@acme.example", "guess", address);
  await attempt(email, "guess");
  for (const [kind, subject] of [
    ["address", address],
    ["account", email],
  ]) {
    await host.sql(`UPDATE "RateLimit" SET points = $1 WHERE key = $2`, [
      ALLOWED_FAILURES[kind] - 1,
      `${kind}:${hashToken(subject)}`,
    ]);
  }
  expect(await attempt(email, password, address)).toEqual(SIGNED_IN);
  expect(await attempt(email, password, address)).toEqual(SIGNED_IN);
  expect(await attempt("last@acme.example", "guess", address)).toEqual({ refusal: expect.stringMatching(/not match/) });
  expect(await attempt(email, password, address)).toEqual({ refusal: expect.stringMatching(/your network address/) });
  expect(await attempt(email, password)).toEqual(SIGNED_IN);
});

test("signing out voids a copy of the cookie and closes its sockets, and leaves other browsers alone", async () => {
  const user = await newUser();
  const [leaving, staying] = [await signIn(user), await signIn(user)];
  const { closed } = await bareSocket(host.url, leaving.at("acme").headers);
  await signInHost().signOut(leaving.signInId);
  expect(await closed).toBe(4401);
  await expect(leaving.at("acme").api.members.list.query()).rejects.toEqual(refusal("unauthenticated"));
  expect((await staying.api.account.me.query()).email).toBe(user.email);
});

test("a sign-in ends when it expires", async () => {
  const browser = await signIn(await newUser());
  await host.sql(`UPDATE "SignIn" SET "expiresAt" = now() - interval '1 second' WHERE id = $1`, [browser.signInId]);
  await expect(browser.api.account.me.query()).rejects.toEqual(refusal("unauthenticated"));
});

test("a change of password needs the current one, and ends every other sign-in", async () => {
  const user = await newUser();
  const [here, elsewhere] = [await signIn(user), await signIn(user)];
  const { closed } = await bareSocket(host.url, elsewhere.at("acme").headers);
  const change = (current, next) => here.api.account.changePassword.mutate({ current, next });
  await expect(change("wrong", "caf\u00e9 au lait")).rejects.toEqual(refusal("forbidden", /current password/));
  await expect(change(user.password, "short")).rejects.toEqual(refusal("invalid_input", /at least 10/));
  await change(user.password, "caf\u00e9 au lait");
  expect(await closed).toBe(4401);
  expect((await here.api.account.me.query()).email).toBe(user.email);
  expect(await attempt(user.email, user.password)).toHaveProperty("refusal");
  expect(await attempt(user.email, "cafe\u0301 au lait")).toEqual(SIGNED_IN);
  expect(JSON.stringify(await host.sql(`SELECT * FROM "Password"`))).not.toContain("au lait");
  expect(await host.sql(`SELECT FROM "JournalEntry" WHERE type = 'member.password_changed'`)).toHaveLength(1);
});

test("a new name reaches colleagues as one plain line", async () => {
  const user = await newUser();
  const { api, at } = await signIn(user);
  await api.account.rename.mutate({ name: " Ada\n\u202eLovelace " });
  expect(await at("acme").api.members.list.query()).toContainEqual({
    id: expect.any(String),
    name: "Ada Lovelace",
    email: user.email,
    role: "member",
  });
  await expect(api.account.rename.mutate({ name: " " })).rejects.toEqual(refusal("invalid_input", /empty/));
});
