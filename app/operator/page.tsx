import type { ReactNode } from "react";
import { HealthPage } from "@/components/operator/health/health-page";

export default function OperatorHealth(): ReactNode {
  return <HealthPage />;
}
