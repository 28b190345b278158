import { randomUUID } from "node:crypto";
import { encode } from "@auth/core/jwt";
import { afterAll } from "vitest";
import { WORKSPACE_HEADER } from "../lib/api-headers";
import { signInCookieName } from "../lib/sign-in-cookie";
import { signInHost } from "../lib/sign-in-host";
import { connectApi } from "./test-host";

/** Signs in as the auth route does, and calls the API as a page of the host would. */
export function browserSignIns(host: { url: string }) {
  const clients: { close(): unknown }[] = [];
  afterAll(() => Promise.all(clients.map((client) => client.close())));
  return async ({ email, password }: { email: string; password: string | null }) => {
    const outcome = await signInHost().signIn({ email, password, address: randomUUID() });
    if ("refusal" in outcome) throw new Error(outcome.refusal);
    const name = signInCookieName(host.url);
    const cookie = `${name}=${await encode({ token: { ...outcome }, secret: signInHost().secret, salt: name })}`;
    const at = (slug: string) => {
      const headers = { cookie, origin: host.url, [WORKSPACE_HEADER]: slug };
      const client = connectApi(host.url, headers);
      clients.push(client);
      return { ...client, headers };
    };
    return { ...outcome, cookie, api: at("").api, at };
  };
}
