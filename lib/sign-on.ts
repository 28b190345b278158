import { z } from "zod";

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
