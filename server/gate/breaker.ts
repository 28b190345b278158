import type { ErrorCode } from "@/lib/errors";
import { record } from "../journal/record";
import type { Db } from "../platform/database";
import type { Resource } from "./contract/resources";
import { Denial } from "./denial";

const FAILURES_TO_OPEN = 5;
const OPEN_SECONDS = 30;

/** A refusal shows that the tool works. */
const FAULTS: ErrorCode[] = ["internal", "unavailable", "provider_error"];

export interface Circuit {
  tool: string;
  resource: string;
}

/** One for each thing that a tool acts on, so that a dead host or database does not stop its use on the others. */
export function circuitOf(tool: string, resources: Resource[]): Circuit {
  return {
    tool,
    resource: resources
      .map(({ id }) => id)
      .join(" ")
      .slice(0, 500),
  };
}

function reopening(): Date {
  return new Date(Date.now() + OPEN_SECONDS * 1000);
}

/** Throws while the circuit is open. After that one call goes through as a trial, and the others wait for its outcome. */
export async function passBreaker(db: Db, circuit: Circuit): Promise<{ hasFailures: boolean }> {
  const breaker = await db.toolBreaker.findFirst({ where: circuit });
  if (!breaker?.openUntil) return { hasFailures: breaker !== null };
  const due = { ...circuit, openUntil: { lte: new Date() } };
  if ((await db.toolBreaker.updateMany({ where: due, data: { openUntil: reopening() } })).count > 0)
    return { hasFailures: true };
  const message = `${circuit.tool} has failed ${breaker.failures} times in a row, so it is paused for up to ${OPEN_SECONDS} seconds.`;
  throw new Denial("breaker", message, "unavailable");
}

export async function noteOutcome(
  db: Db,
  circuit: Circuit,
  { hasFailures, code }: { hasFailures: boolean; code: ErrorCode | undefined },
): Promise<void> {
  if (!code || !FAULTS.includes(code)) {
    if (hasFailures) await db.toolBreaker.deleteMany({ where: circuit });
    return;
  }
  const [{ failures }] = await db.$queryRaw<[{ failures: number }]>`
    INSERT INTO "ToolBreaker" (tool, resource, failures) VALUES (${circuit.tool}, ${circuit.resource}, 1)
    ON CONFLICT ("workspaceId", tool, resource) DO UPDATE SET failures = "ToolBreaker".failures + 1
    RETURNING failures`;
  if (failures < FAILURES_TO_OPEN) return;
  await db.toolBreaker.updateMany({ where: circuit, data: { openUntil: reopening() } });
  if (failures === FAILURES_TO_OPEN) record(db, { type: "breaker.opened", tool: circuit.tool });
}
