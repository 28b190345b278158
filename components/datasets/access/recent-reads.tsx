import { useQuery } from "@tanstack/react-query";
import { Bot } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../../api/trpc";
import { FieldBadges } from "../../signing/field-badges";
import { Avatar } from "../../ui/avatar";
import { Badge } from "../../ui/badge";
import { List, ListRow } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { RelativeTime } from "../../ui/relative-time";
import { counted, type Dataset } from "../dataset";

/** A read is announced to nobody, so an open page asks again. */
const ASK_EVERY_MS = 20_000;

export function RecentReads({ dataset }: { dataset: Dataset }): ReactNode {
  const query = useQuery(
    useTRPC().grants.reads.queryOptions({ datasetId: dataset.id }, { refetchInterval: ASK_EVERY_MS }),
  );
  return (
    <Section
      title="Who read it lately"
      description="Other people’s queries and exports of the last 30 days, from the journal."
    >
      <Loaded query={query}>
        {(reads) =>
          reads.length === 0 ? (
            <p className="card px-4 py-3 text-muted">Nobody but you.</p>
          ) : (
            <List>
              {reads.map(({ person, byAgent, queries, exports, fieldIds, lastAt }) => (
                <ListRow
                  key={`${person.id} ${String(byAgent)}`}
                  leading={<Avatar person={person} size="lg" />}
                  title={person.name}
                  detail={
                    <div className="flex flex-col gap-1">
                      <span>
                        {queries.toLocaleString("en")} {queries === 1 ? "query" : "queries"}
                        {exports > 0 && `, ${counted(exports, "export")}`} · last <RelativeTime value={lastAt} />
                      </span>
                      {fieldIds.length > 0 && <FieldBadges ids={fieldIds} fields={dataset.fields} />}
                    </div>
                  }
                >
                  {byAgent && <Badge icon={Bot}>Through an agent</Badge>}
                </ListRow>
              ))}
            </List>
          )
        }
      </Loaded>
    </Section>
  );
}
