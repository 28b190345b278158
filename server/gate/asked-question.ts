import { cleanProse } from "@/lib/clean-text";
import { messageSchema } from "@/lib/runner/messages";
import type { Db } from "../platform/database";

/** What each of these runs was asked. That is its first step, or its second when it was given context to read first. */
export async function questionsOf(db: Db, runIds: string[]): Promise<Map<string, string>> {
  const steps = await db.runStep.findMany({
    where: { runId: { in: runIds }, seq: { lt: 2 } },
    orderBy: { seq: "asc" },
  });
  return new Map(
    steps.flatMap(({ runId, message }) => {
      const step = messageSchema.parse(JSON.parse(message));
      return step.role === "user" ? [[runId, cleanProse(step.text)] as const] : [];
    }),
  );
}
