import type { ReactNode } from "react";
import { ExportPage } from "@/components/admin/export-page";

export default function Export(): ReactNode {
  return <ExportPage />;
}
