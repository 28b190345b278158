import { z } from "zod";
import { PROVIDER_DEFAULTS } from "./sso";

const domainSchema = z
  .string()
  .trim()
  .toLowerCase()
  .max(253)
  .regex(/^([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z0-9-]{2,}$/, "Write each domain like example.com, with no @ or *.");

export const signOnRulesSchema = z.object({
  passwords: z.boolean(),
  signUp: z.enum(["invite", "domains", "anyone"]),
  domains: z.array(domainSchema).max(100),
  createWorkspace: z.enum(["operator", "admins", "anyone"]),
  workspacesPerPerson: z.int().min(1).max(1000),
});

export type SignOnRules = z.infer<typeof signOnRulesSchema>;

export const DEFAULT_SIGN_ON_RULES: SignOnRules = {
  passwords: true,
  signUp: "invite",
  domains: [],
  createWorkspace: "operator",
  workspacesPerPerson: 3,
};

const claimSchema = z.string().trim().min(1, "A claim's name cannot be empty.").max(200);

/** Providers disagree with themselves about a last slash, so an issuer is known without one. */
export const issuerSchema = z
  .string()
  .trim()
  .max(500)
  .refine(
    (text) => /^https?:\/\/[^\s?#]+$/.test(text) && URL.canParse(text),
    "The issuer is a web address, such as https://login.example.com.",
  )
  .transform((text) => new URL(text).href.replace(/(\/\.well-known\/openid-configuration)?\/*$/, ""));

export const providerSchema = z.object({
  issuer: issuerSchema,
  clientId: z.string().trim().min(1, "The client id cannot be empty.").max(500),
  /** How the secret is sent. `auto` follows the provider's discovery document. */
  clientAuth: z.enum(["auto", "basic", "post"]).default("auto"),
  scopes: z
    .string()
    .trim()
    .max(500)
    .regex(/^[ !#-[\]-~]*$/, "Scopes are plain words, with spaces between them.")
    .refine((text) => text.split(" ").includes("openid"), "The scopes must include openid.")
    .default(PROVIDER_DEFAULTS.scopes),
  label: z.string().trim().min(1, "The button needs a label.").max(40).default(PROVIDER_DEFAULTS.label),
  emailClaim: claimSchema.default(PROVIDER_DEFAULTS.emailClaim),
  nameClaim: claimSchema.default(PROVIDER_DEFAULTS.nameClaim),
  verifiedClaim: claimSchema.default(PROVIDER_DEFAULTS.verifiedClaim),
  /** The operator vouches for every address that the provider gives. */
  allVerified: z.boolean().default(false),
});

export type ProviderSettings = z.infer<typeof providerSchema>;
