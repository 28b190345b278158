"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../../api/trpc";
import { Callout } from "../../ui/callout";
import { List } from "../../ui/list";
import { Section } from "../../ui/page";
import { Skeleton } from "../../ui/skeleton";
import { CheckRow, statusLooks } from "./check-row";

const REFRESH_MS = 5000;

const verdicts = { ok: "All is well", warning: "Working, with warnings", problem: "Something needs mending" };

function Verdict({ status, checks }: Outputs["health"]["read"]): ReactNode {
  const titles = checks.filter((check) => check.status === status).map(({ title }) => title);
  return (
    <Callout tone={statusLooks[status].tone} title={verdicts[status]}>
      {status !== "ok" && `See ${new Intl.ListFormat("en").format(titles)}.`}
    </Callout>
  );
}

export function HealthPage(): ReactNode {
  const { data, error, dataUpdatedAt } = useQuery(
    useTRPC().health.read.queryOptions(undefined, { refetchInterval: REFRESH_MS, retry: false }),
  );
  const description = (
    <>
      Checked every few seconds{data && `, last at ${new Date(dataUpdatedAt).toLocaleTimeString()}`}. On the server’s
      machine, <code>carrel doctor</code> says the same.
    </>
  );
  // Old checks that read "OK" would hide a server that has gone.
  return (
    <Section title="Health" description={description}>
      {error ? (
        <Callout tone="danger" title="The server did not report its health">
          <p>{error.message}</p>
          <p>
            Run <code>carrel doctor</code> on its machine, which works while it is down. This page keeps trying.
          </p>
        </Callout>
      ) : data ? (
        <div className="flex flex-col gap-4">
          <Verdict {...data} />
          <List>
            {data.checks.map((check) => (
              <CheckRow key={check.id} {...check} />
            ))}
          </List>
        </div>
      ) : (
        <Skeleton />
      )}
    </Section>
  );
}
