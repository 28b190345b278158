import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { Query } from "@/lib/data/query";
import type { Field } from "@/lib/data/values";
import { useTRPC } from "../api/trpc";

const MOST_VALUES = 200;
const TYPING_PAUSE_MS = 300;

/** The values of a field that this person can read. `complete` says that the field holds no others. */
export function useKnownValues(
  datasetId: string,
  field: Field,
  typed: string,
): { values: string[]; complete: boolean } {
  const trpc = useTRPC();
  const { data: dataset } = useQuery(trpc.datasets.get.queryOptions({ datasetId }));
  const access = dataset?.fields.find(({ id }) => id === field.id)?.access;
  const enabled = access === "readable" || access === "some_rows";
  const distinct: Query = { from: dataset?.name ?? "", groupBy: [field.name], limit: MOST_VALUES };
  const first = useQuery(trpc.datasets.query.queryOptions(distinct, { enabled, gcTime: 0 })).data;

  const [sought, setSought] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setSought(typed.trim()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const searches = enabled && first?.hasMore === true && field.type === "text" && sought !== "";
  const found = useQuery(
    trpc.datasets.query.queryOptions(
      { ...distinct, where: [{ field: field.name, op: "contains", value: sought }] },
      { enabled: searches, gcTime: 0, placeholderData: keepPreviousData },
    ),
  ).data;

  const rows = (enabled ? (searches ? found : first)?.rows : undefined) ?? [];
  return {
    values: rows.flatMap(([cell = null]) => (cell === null ? [] : String(cell))),
    complete: access === "readable" && first?.hasMore === false,
  };
}
