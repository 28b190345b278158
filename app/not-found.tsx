import type { ReactNode } from "react";
import { ProblemPage } from "@/components/ui/problem-page";

export default function NotFoundPage(): ReactNode {
  return <ProblemPage title="Page not found" message="Nothing is at this address. Check that the link is whole." />;
}
