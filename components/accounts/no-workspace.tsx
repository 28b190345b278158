import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { LonePage } from "../ui/lone-page";
import { signOut } from "./auth-client";
import { NewWorkspaceDialog } from "./new-workspace-dialog";
import { WaysIn } from "./ways-in";

export function NoWorkspace(): ReactNode {
  const trpc = useTRPC();
  const [creating, setCreating] = useState(false);
  const { data: mayCreate } = useQuery(trpc.workspaces.mayCreate.queryOptions());
  const { data: ways } = useQuery(trpc.signOn.waysIn.queryOptions());
  const leave = useMutation({ mutationFn: () => signOut() });
  return (
    <LonePage title="You are in no workspace" description="Ask an admin of your team's workspace for an invite link.">
      {/* Settings are within a workspace, and creating one may need a verified address. */}
      {ways && !ways.emailVerified && (ways.canSendMail || ways.provider) && <WaysIn />}
      {mayCreate && (
        <Button variant="primary" onClick={() => setCreating(true)}>
          Create a workspace
        </Button>
      )}
      <Button onClick={() => leave.mutate()}>Sign out</Button>
      {creating && <NewWorkspaceDialog onClose={() => setCreating(false)} />}
    </LonePage>
  );
}
