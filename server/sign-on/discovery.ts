import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { issuerSchema } from "@/lib/sign-on";
import { networkReason } from "../platform/network-reason";
import { isAllowedHost } from "../platform/outbound-address";
import { checkOutboundUrl, outboundFetch } from "../platform/outbound-fetch";
import { site } from "../platform/site";

export const PROVIDER_TIMEOUT_SECONDS = 10;

const endpoint = z.url({ protocol: /^https?$/ });
const list = z.array(z.string()).optional();

const metadataSchema = z.object({
  issuer: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  jwks_uri: endpoint,
  userinfo_endpoint: endpoint.optional(),
  response_types_supported: list,
  scopes_supported: list,
  claims_supported: list,
  code_challenge_methods_supported: list,
  token_endpoint_auth_methods_supported: list,
  id_token_signing_alg_values_supported: list,
  authorization_response_iss_parameter_supported: z.boolean().optional(),
});

export type Metadata = z.infer<typeof metadataSchema>;

function fault(message: string): CarrelError {
  return new CarrelError("provider_error", message);
}

/** The secret and people's tokens travel to these addresses, so plain HTTP is only for a host that the operator listed. */
export function checkProviderUrl(address: string): void {
  const { allowHosts } = site();
  checkOutboundUrl(address, allowHosts);
  const url = new URL(address);
  if (url.protocol === "http:" && !isAllowedHost(url, allowHosts))
    throw new CarrelError("invalid_input", `${url.host} must be reached over https://, unless it is an allowed host.`);
}

function reasonOf(error: unknown): string {
  if (error instanceof DOMException) return networkReason("TIMEOUT");
  return networkReason(z.object({ cause: z.object({ code: z.string() }) }).safeParse(error).data?.cause.code ?? "");
}

/** Undefined when the answer is not JSON. */
export async function fetchDocument(address: string): Promise<unknown> {
  const response = await outboundFetch(site().allowHosts)(address, {
    headers: { accept: "application/json" },
    signal: AbortSignal.timeout(PROVIDER_TIMEOUT_SECONDS * 1000),
  }).catch((error: unknown) => {
    throw error instanceof CarrelError ? error : fault(`Carrel could not read ${address}: ${reasonOf(error)}.`);
  });
  if (response.ok) return response.json().catch(() => undefined);
  await response.body?.cancel();
  const redirects = response.status >= 300 && response.status < 400;
  throw fault(
    redirects
      ? `${address} redirects, and Carrel follows no redirect. Give the issuer's final address.`
      : `${address} answered with status ${response.status}. Check the issuer's path.`,
  );
}

/** Its refusals are for the operator: they say what to change. */
export async function discover(issuer: string): Promise<Metadata> {
  checkProviderUrl(issuer);
  const address = `${issuer}/.well-known/openid-configuration`;
  const parsed = metadataSchema.safeParse(await fetchDocument(address));
  if (!parsed.success) {
    const key = parsed.error.issues[0]?.path[0];
    throw fault(
      `${address} is not a discovery document: ${key ? `it has no usable ${String(key)}` : "it is not JSON"}.`,
    );
  }
  const metadata = parsed.data;
  const named = issuerSchema.safeParse(metadata.issuer).data;
  if (named !== issuer) {
    const other = named ? `the issuer “${named}”` : "an issuer that is no web address";
    throw fault(`The discovery document names ${other}, which must be the same as the one given here.`);
  }
  if (metadata.response_types_supported?.includes("code") === false)
    throw fault("The provider does not offer the authorization code flow.");
  for (const called of [metadata.token_endpoint, metadata.jwks_uri, metadata.userinfo_endpoint])
    if (called) checkProviderUrl(called);
  return metadata;
}
