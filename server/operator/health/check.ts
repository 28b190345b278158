const STATUSES = ["ok", "warning", "problem"] as const;
export type Status = (typeof STATUSES)[number];

/** By the id that scripts match on, in the order in which they are shown. */
const titles = {
  settings: "Settings",
  installation: "Installation",
  server: "Server",
  database: "Database",
  migrations: "Migrations",
  isolation: "Row-level security",
  secret: "Secret",
  workers: "Workers",
  jobs: "Job backlog",
  sandboxes: "Sandboxes",
  address: "Public address",
  port: "Port",
  mail: "Email",
  folder: "Data folder",
  node: "Node",
} as const;
export type CheckId = keyof typeof titles;

export interface Finding {
  status: Status;
  summary: string;
  /** Null only when all is well. */
  remedy: string | null;
}

export interface Fact {
  name: string;
  value: string | string[];
}

/** The operator is cleared for no workspace, so a check holds counts and the installation's own names, nothing else. */
export interface Check extends Finding {
  id: CheckId;
  title: string;
  facts: Fact[];
}

export interface Health {
  /** No check found a problem. */
  ok: boolean;
  status: Status;
  checks: Check[];
}

export const ok = (summary: string): Finding => ({ status: "ok", summary, remedy: null });
export const warning = (summary: string, remedy: string): Finding => ({ status: "warning", summary, remedy });
export const problem = (summary: string, remedy: string): Finding => ({ status: "problem", summary, remedy });

export function check(id: CheckId, finding: Finding, facts: Record<string, Fact["value"] | number> = {}): Check {
  const listed = Object.entries(facts).map(([name, value]) => ({
    name,
    value: typeof value === "number" ? value.toLocaleString("en") : value,
  }));
  return { id, title: titles[id], ...finding, facts: listed };
}

export function worstOf<T extends Finding>(findings: T[]): T | undefined {
  return findings.toSorted((a, b) => STATUSES.indexOf(b.status) - STATUSES.indexOf(a.status))[0];
}

export function healthOf(checks: Check[]): Health {
  const status = worstOf(checks)?.status ?? "ok";
  const order = Object.keys(titles);
  return {
    ok: status !== "problem",
    status,
    checks: checks.toSorted((a, b) => order.indexOf(a.id) - order.indexOf(b.id)),
  };
}
