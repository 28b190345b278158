import type { ReactNode } from "react";
import { InstallationJournal } from "@/components/operator/installation-journal";

export default function Journal(): ReactNode {
  return <InstallationJournal />;
}
