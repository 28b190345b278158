import type { ReactNode } from "react";
import { ImportPage } from "@/components/import/import-page";

export default function Import(): ReactNode {
  return <ImportPage />;
}
