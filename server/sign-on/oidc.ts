import * as oidc from "openid-client";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { SSO_CALLBACK_PATH, type SsoFailure } from "@/lib/sso";
import { outboundFetch } from "../platform/outbound-fetch";
import { site } from "../platform/site";
import { type Profile, readProfile } from "./claims";
import { discover, type Metadata, PROVIDER_TIMEOUT_SECONDS } from "./discovery";
import type { Provider } from "./provider";
import { SsoError } from "./sso-error";

/** What ties the provider's answer to the browser that asked for it. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

export interface Asserted extends Profile {
  issuer: string;
  subject: string;
}

export function redirectUri(): string {
  return `${site().url}${SSO_CALLBACK_PATH}`;
}

/** The body comes first where it is offered, since providers disagree on how the header's parts are escaped. */
function clientAuthOf({ clientSecret, clientAuth }: Provider, metadata: Metadata): oidc.ClientAuth {
  if (!clientSecret) return oidc.None();
  const offersPost = metadata.token_endpoint_auth_methods_supported?.includes("client_secret_post");
  const post = clientAuth === "auto" ? offersPost : clientAuth === "post";
  return post ? oidc.ClientSecretPost(clientSecret) : oidc.ClientSecretBasic(clientSecret);
}

async function configure(provider: Provider): Promise<oidc.Configuration> {
  const metadata = await discover(provider.issuer).catch((error: unknown) => {
    throw error instanceof CarrelError ? new SsoError("unreachable") : error;
  });
  const config = new oidc.Configuration(metadata, provider.clientId, undefined, clientAuthOf(provider, metadata));
  config.timeout = PROVIDER_TIMEOUT_SECONDS;
  config[oidc.customFetch] = (url, options) =>
    outboundFetch(site().allowHosts)(url, options as RequestInit).catch(() => {
      throw new SsoError("unreachable");
    });
  // `discover` has refused plain HTTP to any unlisted host.
  oidc.allowInsecureRequests(config);
  // Without this the library trusts the connection, and leaves the ID token's signature unchecked.
  oidc.enableNonRepudiationChecks(config);
  return config;
}

export async function authorizationUrl(provider: Provider, { state, nonce, verifier }: Checks): Promise<string> {
  return oidc.buildAuthorizationUrl(await configure(provider), {
    redirect_uri: redirectUri(),
    scope: provider.scopes,
    state,
    nonce,
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  }).href;
}

/** By the library's own words, since it gives several of these one code. */
const failedChecks: [RegExp, SsoFailure][] = [
  [/signature|verification key|"alg"/, "signature"],
  [/"iss"/, "issuer"],
  [/"aud"|"azp"/, "audience"],
  [/"nonce"/, "nonce"],
  [/"exp"|"nbf"/, "expired"],
];

function failureOf(error: unknown): SsoFailure {
  if (error instanceof oidc.AuthorizationResponseError) return error.error === "access_denied" ? "denied" : "refused";
  if (error instanceof oidc.WWWAuthenticateChallengeError) return "client";
  if (error instanceof oidc.ResponseBodyError) {
    if (error.error === "invalid_grant") return "code";
    return error.status === 401 || error.error.endsWith("_client") ? "client" : "refused";
  }
  const cause = error instanceof Error ? error.cause : undefined;
  if (cause instanceof SsoError) return cause.failure;
  if (cause instanceof Response && cause.status >= 500) return "unreachable";
  return failedChecks.find(([words]) => cause instanceof Error && words.test(cause.message))?.[1] ?? "malformed";
}

const subjectSchema = z.string().regex(/^\P{Cc}{1,255}$/u);

/** Trades the code in the callback's query for who the provider says this is. */
export async function redeem(provider: Provider, query: string, checks: Checks): Promise<Asserted> {
  const config = await configure(provider);
  const tokens = await oidc
    .authorizationCodeGrant(config, new URL(`${redirectUri()}?${query}`), {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.verifier,
    })
    .catch((error: unknown) => {
      throw new SsoError(failureOf(error));
    });
  const claims = tokens.claims();
  const subject = subjectSchema.safeParse(claims?.sub).data;
  if (!claims || !subject) throw new SsoError("malformed");
  let profile = readProfile([claims], provider);
  if (!(profile.verified && profile.name) && config.serverMetadata().userinfo_endpoint) {
    // Whoever is linked needs no more than their subject, and anyone else is told which claim was missing.
    const more = await oidc.fetchUserInfo(config, tokens.access_token, subject).catch(() => ({}));
    profile = readProfile([claims, more], provider);
  }
  return { issuer: provider.issuer, subject, ...profile };
}
