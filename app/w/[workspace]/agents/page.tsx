import type { ReactNode } from "react";
import { AgentsPage } from "@/components/agents/agents-page";

export default function Agents(): ReactNode {
  return <AgentsPage />;
}
