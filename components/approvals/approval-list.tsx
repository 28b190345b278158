import type { ReactNode } from "react";
import { Section } from "../ui/page";
import type { Approval } from "./approval";
import { ApprovalCard } from "./approval-card";

export function ApprovalList({ title, approvals }: { title: string; approvals: Approval[] }): ReactNode {
  if (approvals.length === 0) return null;
  return (
    <Section title={title}>
      <ul className="flex flex-col gap-3">
        {approvals.map((approval) => (
          <li key={approval.id} className="card p-4">
            <ApprovalCard approval={approval} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
