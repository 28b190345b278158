"use client";

import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { ChartColumn, Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Period, periodSchema } from "@/lib/usage/period";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { Button, ButtonLink } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { EmptyState } from "../../ui/empty-state";
import { FormError } from "../../ui/form";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { saveFile } from "../../ui/save-file";
import { useWorkspace } from "../../workspace/workspace-context";
import { BudgetSection } from "./budget-section";
import { type Report, REFRESH_MS } from "./measures";
import { monthSoFar, PeriodFields } from "./period-fields";
import { UsageCharts } from "./usage-charts";
import { UsageTable } from "./usage-table";

function Unpriced({ report: { totals, unpricedModels } }: { report: Report }): ReactNode {
  const { href } = useWorkspace();
  const hasModels = unpricedModels.length > 0;
  if (!hasModels && totals.unpricedTokens === 0) return null;
  return (
    <Callout
      tone="warning"
      title={hasModels ? `No price is set for ${unpricedModels.join(", ")}` : "Some tokens had no price"}
      action={
        hasModels && (
          <ButtonLink size="sm" href={href("agents")}>
            Set prices
          </ButtonLink>
        )
      }
    >
      Tokens that are used with no price are left out of the cost, and of budgets of cost. This period has{" "}
      {totals.unpricedTokens.toLocaleString("en")} of them.
    </Callout>
  );
}

function Figures({ report }: { report: Report }): ReactNode {
  if (report.days.length === 0) {
    return (
      <div className="card">
        <EmptyState icon={ChartColumn} title="No runs in this period">
          Runs, tokens, cost and denials appear here as people ask agents.
        </EmptyState>
      </div>
    );
  }
  return (
    <>
      <Unpriced report={report} />
      <UsageCharts report={report} />
      <UsageTable report={report} />
    </>
  );
}

export function UsagePage(): ReactNode {
  const client = useTRPCClient();
  const [period, setPeriod] = useState<Period>(() => ({ ...monthSoFar(), by: "day" }));
  const problem = periodSchema.safeParse(period).error?.issues[0];
  const report = useQuery(
    useTRPC().usage.report.queryOptions(period, {
      enabled: !problem,
      placeholderData: keepPreviousData,
      refetchInterval: REFRESH_MS,
    }),
  );
  const download = useMutation({
    mutationFn: () => client.usage.csv.query(period),
    onSuccess: ({ name, csv }) => saveFile(name, new Blob([csv], { type: "text/csv" })),
  });
  return (
    <>
      <Section
        title="Usage"
        description="Days are in UTC. Cost follows the prices that each model had when it was called."
        actions={
          <Button
            icon={Download}
            disabled={Boolean(problem)}
            pending={download.isPending}
            onClick={() => download.mutate()}
          >
            Download CSV
          </Button>
        }
      >
        <div className="flex flex-col gap-4">
          <PeriodFields period={period} onChange={setPeriod} />
          {problem ? (
            <FormError error={problem} />
          ) : (
            <Loaded query={report}>{(data) => <Figures report={data} />}</Loaded>
          )}
        </div>
      </Section>
      <BudgetSection />
    </>
  );
}
