import type { ReactNode } from "react";
import { ConnectPage } from "@/components/datasets/outside/connect-page";

export default function ConnectDataset(): ReactNode {
  return <ConnectPage />;
}
