import type { ReactNode } from "react";
import { RunsPage } from "@/components/admin/runs/runs-page";

export default function Runs(): ReactNode {
  return <RunsPage />;
}
