/** Apart from the schemas, so that a room's page can ask without loading zod. */
export function hasEnded(status: string): boolean {
  return status !== "queued" && status !== "running" && status !== "waiting";
}
