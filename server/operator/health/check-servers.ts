import type pg from "pg";
import { version } from "@/package.json";
import { DEAD_AFTER_SECONDS } from "../../platform/jobs";
import { counted, describeSeconds } from "./amounts";
import { type Check, check, type Finding, ok, warning, worstOf } from "./check";
import { checkAddress, checkFolder, checkNode, checkSandboxes } from "./check-machine";
import { type ServerReport, serverReportSchema } from "./server-report";

export async function readServers(client: pg.Client): Promise<ServerReport[]> {
  const { rows } = await client.query<{ report: unknown }>(
    `SELECT report FROM "ServerProcess" WHERE "beatAt" > now() - make_interval(secs => $1)
     ORDER BY report->>'startedAt'`,
    [DEAD_AFTER_SECONDS],
  );
  return rows.map(({ report }) => serverReportSchema.parse(report));
}

const nameOf = ({ hostname, port }: ServerReport): string => `${hostname}:${port}`;

function judgeServers(servers: ServerReport[]): Finding {
  if (servers.length === 0) return warning("No server is running.", "Run `carrel serve`.");
  const other = servers.find((server) => server.version !== version);
  if (!other) return ok(`Carrel ${version} is running on ${counted(servers.length, "server")}.`);
  const remedy = "Install the same release everywhere, and restart each server.";
  return warning(`${nameOf(other)} runs Carrel ${other.version}, and this is ${version}.`, remedy);
}

export function checkServers(servers: ServerReport[]): Check {
  const running = servers.map((server) => {
    const up = describeSeconds(Math.max(0, Date.now() - Date.parse(server.startedAt)) / 1000);
    return `${nameOf(server)}, process ${server.pid}, up ${up}`;
  });
  return check("server", judgeServers(servers), { Version: version, Running: running.length > 0 ? running : "None" });
}

/** Of several servers, the worst speaks for the check, and all give their facts. */
function acrossServers(servers: ServerReport[], checkOne: (server: ServerReport) => Check): Check[] {
  if (servers.length < 2) return servers.map(checkOne);
  const each = servers.map((server) => ({ ...checkOne(server), server: nameOf(server) }));
  const facts = each.flatMap(({ facts, server }) =>
    facts.map((fact) => ({ ...fact, name: `${fact.name} (${server})` })),
  );
  const { server, ...worst } = worstOf(each) as (typeof each)[number];
  return [{ ...worst, summary: worst.status === "ok" ? worst.summary : `${server}: ${worst.summary}`, facts }];
}

export function checkMachines(servers: ServerReport[]): Check[] {
  return [checkSandboxes, checkAddress, checkFolder, checkNode].flatMap((checkOne) => acrossServers(servers, checkOne));
}
