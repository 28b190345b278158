import type { ReactNode } from "react";
import { OperatorFrame } from "@/components/operator/operator-frame";

export default function OperatorLayout({ children }: { children: ReactNode }): ReactNode {
  return <OperatorFrame>{children}</OperatorFrame>;
}
