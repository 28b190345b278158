import type pg from "pg";
import { DEAD_AFTER_SECONDS } from "../../platform/jobs";
import { counted, describeSeconds } from "./amounts";
import { type Check, check, type Finding, ok, problem, warning } from "./check";

const SLOW_SECONDS = 60;
const STUCK_SECONDS = 600;

/** The jobs of one kind. Never their payloads or their errors, which can quote a workspace. */
export interface JobCounts {
  kind: string;
  due: number;
  oldestSeconds: number;
  running: number;
  failing: number;
  /** In the last week, after their last try. */
  givenUp: number;
}

export async function readJobs(client: pg.Client): Promise<JobCounts[]> {
  const { rows } = await client.query<JobCounts>(
    `SELECT task_identifier AS kind, count(*) FILTER (WHERE due)::int AS due,
       coalesce(extract(epoch FROM now() - min(run_at) FILTER (WHERE due)), 0)::float8 AS "oldestSeconds",
       count(locked_at)::int AS running,
       count(*) FILTER (WHERE last_error IS NOT NULL AND NOT spent)::int AS failing,
       count(*) FILTER (WHERE spent AND run_at > now() - interval '7 days')::int AS "givenUp"
     FROM graphile_worker.jobs, LATERAL (
       SELECT locked_at IS NULL AND attempts < max_attempts AND run_at <= now() AS due,
         locked_at IS NULL AND attempts >= max_attempts AS spent) state
     GROUP BY 1 ORDER BY 1`,
  );
  return rows;
}

export async function countWorkerPools(client: pg.Client): Promise<number> {
  const alive = `SELECT FROM "WorkerPool" WHERE "beatAt" > now() - make_interval(secs => $1)`;
  return (await client.query(alive, [DEAD_AFTER_SECONDS])).rowCount ?? 0;
}

export function checkWorkers(pools: number, isServing: boolean): Check {
  if (!isServing) {
    const finding = warning("No worker is taking jobs, since no server is running.", "Run `carrel serve`.");
    return check("workers", finding, { "Live pools": 0 });
  }
  const finding =
    pools > 0
      ? ok("Workers are taking jobs.")
      : problem(
          `The server is running, but no worker has been heard from for ${DEAD_AFTER_SECONDS} seconds.`,
          "Look in the server's log for lost database connections, and restart Carrel.",
        );
  return check("workers", finding, { "Live pools": pools });
}

type Count = "due" | "running" | "failing" | "givenUp";

const total = (jobs: JobCounts[], count: Count): number => jobs.reduce((sum, each) => sum + each[count], 0);

function withKinds(jobs: JobCounts[], count: Count): string {
  const kinds = jobs.filter((each) => each[count] > 0).map(({ kind }) => kind);
  return kinds.length > 0 ? `${total(jobs, count).toLocaleString("en")} (${kinds.join(", ")})` : "0";
}

function judgeJobs(jobs: JobCounts[], oldestSeconds: number, isServing: boolean): Finding {
  if (oldestSeconds > SLOW_SECONDS) {
    const remedy = isServing
      ? "Look for what holds the workers of that kind, such as a model that hangs. A restart hands their jobs back."
      : "Run `carrel serve`, which takes up the waiting jobs.";
    const waited = `A job has waited ${describeSeconds(oldestSeconds)} for a worker.`;
    return oldestSeconds > STUCK_SECONDS ? problem(`The backlog is stuck. ${waited}`, remedy) : warning(waited, remedy);
  }
  const failed = total(jobs, "failing") + total(jobs, "givenUp");
  if (failed === 0) return ok("Jobs start as they fall due.");
  return warning(
    `${counted(failed, "job")} failed at the last try.`,
    "Search the server's log for “running the job” and mend the cause. A job is tried 25 times, ever further apart.",
  );
}

export function checkJobs(jobs: JobCounts[], isServing: boolean): Check {
  const oldestSeconds = Math.max(0, ...jobs.map((each) => each.oldestSeconds));
  return check("jobs", judgeJobs(jobs, oldestSeconds, isServing), {
    Due: withKinds(jobs, "due"),
    "Oldest due": total(jobs, "due") > 0 ? describeSeconds(oldestSeconds) : "None",
    Running: total(jobs, "running"),
    Failing: withKinds(jobs, "failing"),
    "Given up this week": withKinds(jobs, "givenUp"),
  });
}

export function checkMail(source: "environment" | "stored" | undefined, jobs: JobCounts[]): Check {
  if (!source) {
    const summary = "No mail server is set, so nobody gets email about requests, approvals or a lost password.";
    return check("mail", warning(summary, "Set one under Hosts and mail, at /operator/network."));
  }
  const failing = total(
    jobs.filter(({ kind }) => kind.includes("mail")),
    "failing",
  );
  const finding =
    failing > 0
      ? warning(
          `${counted(failing, "email")} could not be sent yet.`,
          "Send a test message at /operator/network to see why.",
        )
      : ok("A mail server is set, and no email is failing.");
  return check("mail", finding, { "Set by": source === "stored" ? "The operator" : "CARREL_SMTP_URL" });
}
