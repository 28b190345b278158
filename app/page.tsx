import type { ReactNode } from "react";
import { StartPage } from "@/components/accounts/start-page";

export default function RootPage(): ReactNode {
  return <StartPage />;
}
