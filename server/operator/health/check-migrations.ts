import type { MigrationState } from "../../platform/migrate";
import { counted } from "./amounts";
import { type Check, check, type Finding, ok, problem, warning } from "./check";

interface Differences {
  unknown: MigrationState[];
  changed: MigrationState[];
  /** Older than one that was applied, so that no start will apply them. */
  skipped: MigrationState[];
  pending: MigrationState[];
}

function compare(known: MigrationState[], applied: MigrationState[]): Differences {
  const sums = new Map(known.map(({ version, md5 }) => [version, md5]));
  const done = new Set(applied.map(({ version }) => version));
  const latest = Math.max(0, ...done);
  return {
    unknown: applied.filter(({ version }) => !sums.has(version)),
    changed: applied.filter(({ version, md5 }) => sums.has(version) && sums.get(version) !== md5),
    skipped: known.filter(({ version }) => !done.has(version) && version < latest),
    pending: known.filter(({ version }) => version > latest),
  };
}

function judge({ unknown, changed, skipped, pending }: Differences): Finding {
  if (unknown.length > 0) {
    const remedy = "Upgrade Carrel to that release, or restore the backup from before it.";
    return problem("The database is from a newer release of Carrel than this one.", remedy);
  }
  if (changed.length > 0) {
    const remedy = "Install an unchanged copy of Carrel: it does not start while a migration differs.";
    return problem(`The database had another text of ${counted(changed.length, "migration")}.`, remedy);
  }
  if (skipped.length > 0) {
    const remedy = "Restore a backup from before the later migrations, and start Carrel on it.";
    return problem(`The database has skipped ${counted(skipped.length, "migration")}.`, remedy);
  }
  if (pending.length > 0) {
    const remedy = "Back up, then start Carrel again: the start applies what is pending.";
    return warning(`The database is ${counted(pending.length, "migration")} behind this release.`, remedy);
  }
  return ok("The database is up to date.");
}

export function checkMigrations(known: MigrationState[], applied: MigrationState[]): Check {
  const differences = compare(known, applied);
  const { pending: Pending, unknown: Unknown, changed: Changed, skipped: Skipped } = differences;
  const listed = Object.entries({ Pending, Unknown, Changed, Skipped })
    .filter(([, list]) => list.length > 0)
    .map(([kind, list]) => [kind, list.map(({ version, name }) => `${version} ${name}`)] as const);
  return check("migrations", judge(differences), {
    Applied: applied.length,
    Pending: 0,
    ...Object.fromEntries(listed),
  });
}
