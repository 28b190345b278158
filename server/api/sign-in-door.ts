import { ADDRESS_HEADER, setSignInHost } from "@/lib/sign-in-host";
import { runAs } from "../platform/actor";
import { logFailure } from "../platform/log";
import { derivedKey } from "../platform/secrets";
import { site } from "../platform/site";
import { signIn, signOut } from "../workspaces/sign-in";
import { callerAddress } from "./caller-address";
import type { Pages } from "./doors";
import { publicError } from "./public-error";

/** Gives the auth route, which runs inside Next, its way to the host and the address of each caller. */
export function withSignIn(pages: Pages): Pages {
  setSignInHost({
    siteUrl: site().url,
    secret: derivedKey("sign-in").toString("hex"),
    async signIn(credentials) {
      try {
        return { signInId: await runAs({ kind: "anonymous" }, () => signIn(credentials)) };
      } catch (error) {
        const { code, message } = publicError(error);
        if (code === "internal") logFailure("signing in", error);
        return { refusal: message };
      }
    },
    signOut: (signInId) => runAs({ kind: "anonymous" }, () => signOut(signInId)),
    logFailure,
  });
  return (request, response) => {
    request.headers[ADDRESS_HEADER] = callerAddress(request);
    return pages(request, response);
  };
}
