import type { ProviderSettings } from "@/lib/sign-on";
import { toStorable } from "@/lib/storable";
import { emailSchema, MAX_NAME_LENGTH, nameSchema } from "../workspaces/account-fields";

type Claims = Record<string, unknown>;

export interface Profile {
  email: string | undefined;
  /** Whether the provider vouches for that very address. */
  verified: boolean;
  name: string | undefined;
}

/** Only ASCII, since lowering the case of a Kelvin sign would turn one person's address into another's. */
function addressIn(value: unknown): string | undefined {
  return typeof value === "string" && /^[ -~]+$/.test(value) ? emailSchema.safeParse(value).data : undefined;
}

function vouchesFor(email: string, claims: Claims, { emailClaim, verifiedClaim }: ProviderSettings): boolean {
  if (addressIn(claims[emailClaim]) !== email) return false;
  // The standard claim speaks of `email`, and not of a user name that people may choose for themselves.
  if (verifiedClaim === "email_verified" && "email" in claims && addressIn(claims.email) !== email) return false;
  return claims[verifiedClaim] === true || claims[verifiedClaim] === "true";
}

function nameIn(value: unknown): string | undefined {
  return typeof value === "string" ? nameSchema.safeParse(toStorable(value.slice(0, MAX_NAME_LENGTH))).data : undefined;
}

/** An earlier source of claims wins. */
export function readProfile(sources: Claims[], settings: ProviderSettings): Profile {
  const email = sources.map((claims) => addressIn(claims[settings.emailClaim])).find(Boolean);
  const deciding = sources.find((claims) => settings.verifiedClaim in claims);
  return {
    email,
    verified: email !== undefined && (settings.allVerified || (!!deciding && vouchesFor(email, deciding, settings))),
    name: sources.map((claims) => nameIn(claims[settings.nameClaim])).find(Boolean),
  };
}
