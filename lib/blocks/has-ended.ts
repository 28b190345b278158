import type { RunStatus } from "./block-content";

/** Apart from the schemas, so that a room's page can ask without loading zod. */
export function hasEnded(status: RunStatus): boolean {
  return status !== "queued" && status !== "running" && status !== "waiting";
}
