import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { countQuery, scopeView } from "@/lib/data/row-view";
import type { Scope } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import { useTRPC } from "../api/trpc";
import { Callout } from "../ui/callout";
import { useSettled } from "../ui/use-settled";

const TYPING_PAUSE_MS = 300;

/** How many rows a scope holds, by the owner's own query. A slip in a value would otherwise grant nothing, unnoticed. */
export function ScopeCount({
  dataset,
  scope,
}: {
  dataset: { name: string; fields: readonly Field[] };
  scope: Scope;
}): ReactNode {
  const query = countQuery(scopeView(dataset, scope));
  const isSettled = useSettled(query, TYPING_PAUSE_MS) === query;
  const { data, error } = useQuery(useTRPC().datasets.query.queryOptions(query, { enabled: isSettled, gcTime: 0 }));
  const count = data && Number(data.rows[0]?.[0]);
  const pending = error ? `The rows could not be counted. ${error.message}` : "Counting its rows…";
  return (
    <div aria-live="polite" className="mt-3 text-[13px] text-muted">
      {count === undefined ? (
        pending
      ) : count === 0 ? (
        <Callout tone="warning" title="No row is in this scope now">
          Values must match exactly, in spelling and in case.
        </Callout>
      ) : (
        `This scope holds ${count.toLocaleString("en")} ${count === 1 ? "row" : "rows"} now.`
      )}
    </div>
  );
}
