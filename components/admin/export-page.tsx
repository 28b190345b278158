"use client";

import { useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { WORKSPACE_EXPORT_PATH, WORKSPACE_PARAMETER } from "@/lib/api-headers";
import { describeAmount, quotaNames, quotaWords } from "@/lib/quota-words";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { startDownload } from "../ui/start-download";
import { useWorkspace } from "../workspace/workspace-context";

function Quotas(): ReactNode {
  const query = useQuery(useTRPC().tenants.ownQuotas.queryOptions());
  return (
    <Section title="Quotas" description="The operator of this server sets them. Typing and deleting always work.">
      <Loaded query={query}>
        {({ quotas, use }) => (
          <List>
            {quotaNames.map((name) => {
              const limit = quotas[name];
              const isLimited = typeof limit === "number";
              return (
                <ListRow key={name} title={quotaWords[name].label}>
                  {isLimited && use[name] >= limit && <Badge tone="warning">Reached</Badge>}
                  <span className="shrink-0 text-right tabular-nums">
                    {describeAmount(name, use[name])}
                    <span className="text-muted">
                      {isLimited ? " of " : ", "}
                      {describeAmount(name, limit)}
                    </span>
                  </span>
                </ListRow>
              );
            })}
          </List>
        )}
      </Loaded>
    </Section>
  );
}

export function ExportPage(): ReactNode {
  const { slug } = useWorkspace().workspace;
  const download = (): void => startDownload(`${WORKSPACE_EXPORT_PATH}?${WORKSPACE_PARAMETER}=${slug}`);
  return (
    <>
      <Section
        title="Export"
        description="A zip file of Markdown and JSON. The journal records each export."
        actions={
          <Button variant="primary" icon={Download} onClick={download}>
            Download the export
          </Button>
        }
      >
        <List>
          <ListRow
            title="In it"
            detail="Members, agents, models, policy versions, the journal, each dataset’s fields, grants and envelopes, and the rooms that every member can open, with their files and comments."
          />
          <ListRow
            title="Left out"
            detail="Cells, sealed blocks, threads, private rooms and secrets, since being an admin opens none of them. Each person can export the rooms and datasets that they can read."
          />
        </List>
      </Section>
      <Quotas />
    </>
  );
}
