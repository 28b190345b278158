import type { ReactNode } from "react";
import { MyAccess } from "@/components/settings/access/my-access";

export default function AccessPage(): ReactNode {
  return <MyAccess />;
}
