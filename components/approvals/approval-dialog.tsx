import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Dialog } from "../ui/dialog";
import { Loaded } from "../ui/loaded";
import { Skeleton } from "../ui/skeleton";
import { ApprovalCard } from "./approval-card";

export function ApprovalDialog({ approvalId, onClose }: { approvalId: string; onClose: () => void }): ReactNode {
  const query = useQuery(useTRPC().approvals.list.queryOptions());
  return (
    <Dialog open onOpenChange={onClose} size="lg" title="Review a call">
      <Loaded query={query}>
        {(approvals) => {
          const approval = approvals.find(({ id }) => id === approvalId);
          if (approval) return <ApprovalCard approval={approval} />;
          return query.isFetching ? <Skeleton /> : <p className="text-muted">This call no longer waits for you.</p>;
        }}
      </Loaded>
    </Dialog>
  );
}
