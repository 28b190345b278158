import { expect, test } from "vitest";
import { providerSchema } from "../../lib/sign-on";
import { ssoFailureIn } from "../../lib/sso";
import { readProfile } from "./claims";

const settings = (more = {}) => providerSchema.parse({ issuer: "https://login.example", clientId: "x", ...more });
const email = "kim@acme.example";

test.each([
  ["a true claim", [{ email, email_verified: true }], {}, true],
  ["the text true", [{ email: "Kim@Acme.example", email_verified: "true" }], {}, true],
  ["the text false", [{ email, email_verified: "false" }], {}, false],
  ["no claim", [{ email }], {}, false],
  ["the operator's word", [{ email }], { allVerified: true }, true],
  ["userinfo", [{ email }, { email, email_verified: true }], {}, true],
  [
    "userinfo against the token",
    [
      { email, email_verified: false },
      { email, email_verified: true },
    ],
    {},
    false,
  ],
  ["userinfo about another address", [{ email }, { email: "x@y.example", email_verified: true }], {}, false],
  [
    "a claim about another claim",
    [{ upn: email, email: "x@y.example", email_verified: true }],
    { emailClaim: "upn" },
    false,
  ],
  ["claims of other names", [{ upn: email, ok: true }], { emailClaim: "upn", verifiedClaim: "ok" }, true],
])("whether an address is verified by %s", (_name, sources, more, verified) => {
  expect(readProfile(sources, settings(more))).toMatchObject({ email, verified });
});

test("a look-alike of an address is no address, and a name is one short line", () => {
  const claims = { email: "\u212aim@acme.example", email_verified: true, name: `Kim\n\0${"x".repeat(200)}` };
  expect(readProfile([claims], settings())).toEqual({ verified: false, name: `Kim ${"x".repeat(75)}` });
});

test("an issuer is the same with a last slash, or with the path of its discovery document", () => {
  for (const issuer of ["https://Login.example/a/", "https://login.example/a/.well-known/openid-configuration"])
    expect(settings({ issuer }).issuer).toBe("https://login.example/a");
});

test("a page tells only of failures that have words of ours", () => {
  expect(ssoFailureIn("?sso=nonce")).toMatch(/another sign-in/);
  for (const text of ["Call 555 0100", "constructor", "__proto__"])
    expect(ssoFailureIn(`?sso=${text}`)).toBeUndefined();
});
