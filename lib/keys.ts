export const apiKeyScopes = ["full", "no_admin", "read_only"] as const;
export type ApiKeyScope = (typeof apiKeyScopes)[number];

export const scopeNames: Record<ApiKeyScope, string> = {
  full: "Everything",
  no_admin: "No admin actions",
  read_only: "Read-only",
};

const DAY_SECONDS = 86_400;
export const DEFAULT_AGENT_KEY_SECONDS = 30 * DAY_SECONDS;
export const MAX_KEY_SECONDS = 365 * DAY_SECONDS;
export const MAX_KEY_SLICES = 20;

export const NO_TOOLS_YET =
  "No tool accepts agent keys yet. A key can only ask what it reaches, at GET /api/agent-key.";
