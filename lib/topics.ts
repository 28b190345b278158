/** The kinds of change that the server announces. A browser is told only the topic, and asks again for what it shows. */
export const topics = [
  "members",
  "keys",
  "rooms",
  "history",
  "datasets",
  "grants",
  "requests",
  "models",
  "policy",
  "budgets",
  "approvals",
  "threads",
  "comments",
  "notifications",
  "releases",
  "suggestion",
  "block",
  "liveBlock",
  "run",
  "sandbox",
  "network",
] as const;

export type Topic = (typeof topics)[number];
