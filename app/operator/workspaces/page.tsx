import type { ReactNode } from "react";
import { WorkspacesPage } from "@/components/operator/workspaces/workspaces-page";

export default function Workspaces(): ReactNode {
  return <WorkspacesPage />;
}
