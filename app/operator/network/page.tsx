import type { ReactNode } from "react";
import { NetworkPage } from "@/components/operator/network/network-page";

export default function OperatorNetwork(): ReactNode {
  return <NetworkPage />;
}
