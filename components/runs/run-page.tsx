"use client";

import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { Callout } from "../ui/callout";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader, Section } from "../ui/page";
import { RecordedCall } from "./recorded-call";
import { RunFacts } from "./run-facts";
import { useRunRecord } from "./use-run-record";

export function RunPage({ runId }: { runId: string }): ReactNode {
  const query = useRunRecord(runId);
  return (
    <Page>
      <PageHeader title="Run" />
      <Loaded query={query}>
        {(run) => (
          <>
            <div className="mb-10 flex flex-col gap-4">
              <RunFacts run={run} />
              {!run.content && (
                <Callout icon={Lock} title="The rest of this run is sealed">
                  You are not cleared for all that it has read. As an admin, you see what the journal holds.
                </Callout>
              )}
            </div>
            <Section title="Calls" description={run.calls.length === 0 && "It has called no tool."}>
              <ol className="flex flex-col gap-3">
                {run.calls.map((call) => (
                  <RecordedCall key={call.step} call={call} />
                ))}
              </ol>
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
