import { EventEmitter } from "node:events";
import { Logger, makeWorkerUtils, run, type Task, type WorkerEvents } from "graphile-worker";
import { z } from "zod";
import { actorSchema, currentActor, runAs } from "./actor";
import { connectionPool } from "./connection-pool";
import type { Db } from "./database";
import { describeFailure, logFailure } from "./log";

export const BEAT_MS = 2000;
export const DEAD_AFTER_SECONDS = 12;

/** A job's name and payload. A lower floor can enqueue a kind that a higher one handles. */
export interface JobKind<Payload> {
  name: string;
  payload: z.ZodType<Payload>;
}

export interface JobContext {
  /** Aborts when the server shuts down. A job that then throws is taken up again by the next server. */
  signal: AbortSignal;
  /** From 1. */
  attempt: number;
}

export interface JobHandler {
  name: string;
  task: Task;
}

/** Jobs run at least once, as the actor who enqueued them. */
export function handleJob<Payload>(
  kind: JobKind<Payload>,
  work: (payload: Payload, context: JobContext) => Promise<void>,
): JobHandler {
  const envelope = z.object({ actor: actorSchema, payload: kind.payload });
  const task: Task = async (raw, { abortSignal, job }) => {
    const { actor, payload } = envelope.parse(raw);
    try {
      await runAs(actor, () => work(payload, { signal: abortSignal, attempt: job.attempts }));
    } catch (error) {
      if (!abortSignal.aborted) logFailure(`running the job ${kind.name}`, error);
      // The queue stores the message of what it catches, and a mail server's may repeat the password that it was sent.
      const { name, code, status } = error instanceof Error ? describeFailure(error) : {};
      throw new Error([name ?? "Error", code, status].join(" ").trim(), { cause: error });
    }
  };
  return { name: kind.name, task };
}

/** Takes effect with the transaction. A job with the same `key` that has not started is replaced. */
export async function enqueue<Payload>(
  db: Db,
  kind: JobKind<Payload>,
  payload: Payload,
  { runAt, key }: { runAt?: Date; key?: string } = {},
): Promise<void> {
  const body = JSON.stringify({ actor: currentActor(), payload });
  await db.$executeRaw`SELECT enqueue_job(${kind.name}, ${body}::json, ${runAt ?? null}::timestamptz, ${key ?? null})`;
}

export async function startJobs(
  url: string,
  handlers: JobHandler[],
  concurrency: number,
): Promise<() => Promise<void>> {
  const pgPool = connectionPool({ connectionString: url, max: 4 });
  const logger = new Logger(() => () => undefined);
  const events = new EventEmitter() as WorkerEvents;
  const created = new Promise<string>((resolve) =>
    events.once("pool:create", ({ workerPool }) => resolve(workerPool.id)),
  );
  const utils = await makeWorkerUtils({ pgPool, logger });
  const runner = await run({
    pgPool,
    logger,
    events,
    concurrency,
    noHandleSignals: true,
    gracefulShutdownAbortTimeout: 0,
    parsedCronItems: [],
    taskList: Object.fromEntries(handlers.map(({ name, task }) => [name, task])),
    // One fetch serves all workers. Otherwise each of them polls the database by itself.
    preset: { worker: { localQueue: { size: 1 } } },
  });
  const poolId = await created;

  // A killed worker would hold its jobs for four hours (P9). A pool that stops beating loses them within seconds.
  const beat = async (): Promise<void> => {
    await pgPool.query(`INSERT INTO "WorkerPool" (id) VALUES ($1) ON CONFLICT (id) DO UPDATE SET "beatAt" = now()`, [
      poolId,
    ]);
    const { rows } = await pgPool.query<{ id: string }>(
      `WITH dead AS (DELETE FROM "WorkerPool" WHERE "beatAt" < now() - make_interval(secs => $1))
       SELECT DISTINCT locked_by AS id FROM graphile_worker.jobs
       WHERE locked_at < now() - make_interval(secs => $1) AND locked_by NOT IN (SELECT id FROM "WorkerPool")`,
      [DEAD_AFTER_SECONDS],
    );
    if (rows.length > 0) await utils.forceUnlockWorkers(rows.map(({ id }) => id));
  };
  await beat();
  let beating = Promise.resolve();
  const timer = setInterval(() => {
    beating = beating.then(beat).catch((error: unknown) => logFailure("marking this worker alive", error));
  }, BEAT_MS);

  return async () => {
    clearInterval(timer);
    await beating;
    await runner.stop();
    // A job that was fetched or had just failed as the pool stopped stays locked, and would wait for the beats to lapse.
    await utils.forceUnlockWorkers([poolId]).catch((error: unknown) => logFailure("handing back jobs", error));
    await pgPool
      .query(`DELETE FROM "WorkerPool" WHERE id = $1`, [poolId])
      .catch((error: unknown) => logFailure("marking this worker stopped", error));
    await utils.release();
    await pgPool.end();
  };
}
