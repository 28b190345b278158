import type { ReactNode } from "react";
import { PolicyPage } from "@/components/policy/policy-page";

export default function Policy(): ReactNode {
  return <PolicyPage />;
}
