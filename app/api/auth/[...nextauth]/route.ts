import NextAuth, { CredentialsSignin, type NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { signInCookieName } from "@/lib/sign-in-cookie";
import { ADDRESS_HEADER, SIGN_IN_SECONDS, signInHost } from "@/lib/sign-in-host";

function configure(): NextAuthConfig {
  const host = signInHost();
  const credentials = Credentials({
    credentials: { email: {}, password: {}, code: {} },
    async authorize({ email, password, code }, { headers }) {
      const [address, userAgent] = [headers.get(ADDRESS_HEADER) ?? "unknown", headers.get("user-agent")];
      const outcome = await host.signIn({ email, password, code, address, userAgent });
      // `code` is the one part of an error that next-auth passes on to the page.
      if ("refusal" in outcome) throw Object.assign(new CredentialsSignin(), { code: outcome.refusal });
      return { id: outcome.signInId };
    },
  });
  return {
    providers: [credentials],
    secret: host.secret,
    trustHost: true,
    useSecureCookies: host.siteUrl.startsWith("https:"),
    cookies: { sessionToken: { name: signInCookieName(host.siteUrl) } },
    session: { strategy: "jwt", maxAge: SIGN_IN_SECONDS },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    callbacks: {
      // The token only points at a row, so deleting the row ends the sign-in everywhere.
      jwt: ({ token, user, trigger }) => (trigger === "signIn" ? { signInId: user.id } : token),
    },
    events: {
      async signOut(message) {
        const signInId = "token" in message ? message.token?.signInId : undefined;
        if (typeof signInId === "string") await host.signOut(signInId);
      },
    },
    logger: {
      error(error) {
        if (!(error instanceof CredentialsSignin)) host.logFailure("signing in or out", error);
      },
    },
  };
}

export const { GET, POST } = NextAuth(configure).handlers;
