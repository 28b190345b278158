import { useMutation, useQuery } from "@tanstack/react-query";
import { LogOut } from "lucide-react";
import type { ReactNode } from "react";
import { listNames } from "@/lib/data/field-names";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Section } from "../ui/page";
import { useWorkspace } from "../workspace/workspace-context";

function OwnDatasets(): ReactNode {
  const owned = useQuery(useTRPC().datasets.list.queryOptions()).data?.filter(({ isMine }) => isMine);
  if (!owned?.length) return null;
  return (
    <Callout tone="warning" title={`You own ${listNames(owned)}`}>
      Hand that over first. Otherwise its grants run on until they end, nobody can give or revoke one, and an admin may
      delete it.
    </Callout>
  );
}

export function LeaveSection(): ReactNode {
  const trpc = useTRPC();
  const { workspace, me } = useWorkspace();
  const { data: members } = useQuery(trpc.members.list.queryOptions());
  const leave = useMutation(trpc.members.leave.mutationOptions({ onSuccess: () => location.assign("/") }));
  const isLastAdmin = me.role === "admin" && members?.every(({ id, role }) => id === me.id || role !== "admin");
  return (
    <Section
      title="Leave this workspace"
      description={
        isLastAdmin
          ? "You are its only admin. Make someone else an admin first."
          : "Your account and your other workspaces stay."
      }
    >
      <ConfirmDialog
        trigger={
          <Button icon={LogOut} disabled={isLastAdmin}>
            Leave
          </Button>
        }
        title={`Leave ${workspace.name}?`}
        description="Your grants, keys and runs here end at once. What you wrote stays. To come back you need a new invite."
        confirmLabel="Leave workspace"
        onConfirm={() => leave.mutateAsync()}
      >
        <OwnDatasets />
      </ConfirmDialog>
    </Section>
  );
}
