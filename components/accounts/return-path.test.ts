import { expect, test } from "vitest";
import { returnPath, signInHref } from "./return-path";

const afterSignIn = (path) => returnPath(signInHref(path).replace("/sign-in", ""));

test("signing in leads back to the page that asked for it", () => {
  for (const path of ["/w/acme", "/w/acme/rooms/1a-2b", "/w/acme/inbox?request=1", "/invite/a_b-c"]) {
    expect(afterSignIn(path)).toBe(path);
  }
});

test("it never leads to another site", () => {
  for (const path of ["https://x.example/w/a", "//x.example", "/\\x.example", "/w/..//x.example", "javascript:1", ""]) {
    expect(afterSignIn(path)).toBe("/");
  }
});
