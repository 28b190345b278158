import { useQuery } from "@tanstack/react-query";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";

const BudgetNotices = dynamic(async () => (await import("./budget-notices")).BudgetNotices, { ssr: false });

export function BudgetBar(): ReactNode {
  const { data } = useQuery(useTRPC().budgets.notices.queryOptions());
  return data?.length ? <BudgetNotices notices={data} /> : null;
}
