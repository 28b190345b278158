import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import type { ProviderSettings } from "@/lib/sign-on";
import { discover, fetchDocument } from "./discovery";

const keySetSchema = z.object({ keys: z.array(z.object({ kty: z.string() })).min(1) });

/** Reads the provider's public documents, and sends it no secret. Rejects with what stops every sign-in. */
export async function checkProvider(settings: ProviderSettings): Promise<{ warnings: string[] }> {
  const metadata = await discover(settings.issuer);
  if (!keySetSchema.safeParse(await fetchDocument(metadata.jwks_uri)).success)
    throw new CarrelError("provider_error", "The provider publishes no signing key, so its tokens cannot be checked.");
  const unlisted = (kind: string, wanted: string[], listed: string[] | undefined): string[] =>
    wanted.filter((name) => listed?.includes(name) === false).map((name) => `It does not list the ${kind} “${name}”.`);
  const claims = [settings.emailClaim, settings.nameClaim, ...(settings.allVerified ? [] : [settings.verifiedClaim])];
  return {
    warnings: [
      ...unlisted("scope", settings.scopes.split(/ +/), metadata.scopes_supported),
      ...unlisted("claim", claims, metadata.claims_supported),
      ...unlisted("PKCE method", ["S256"], metadata.code_challenge_methods_supported),
    ],
  };
}
