import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { LonePage } from "../ui/lone-page";
import { signOut } from "./auth-client";
import { NewWorkspaceDialog } from "./new-workspace-dialog";
import { WaysIn } from "./ways-in";

function explain(suspended: string[]): { title: string; description: string } {
  if (suspended.length === 0)
    return {
      title: "You are in no workspace",
      description: "Ask an admin of your team's workspace for an invite link.",
    };
  return {
    title: suspended.length === 1 ? "Your workspace is suspended" : "Your workspaces are suspended",
    description: `The operator of this server has suspended ${suspended.map((name) => `“${name}”`).join(", ")}. Ask them about it.`,
  };
}

/** `suspended` names the person's workspaces, none of which is open. */
export function NoWorkspace({ suspended }: { suspended: string[] }): ReactNode {
  const trpc = useTRPC();
  const [creating, setCreating] = useState(false);
  const { data: mayCreate } = useQuery(trpc.workspaces.mayCreate.queryOptions());
  const { data: ways } = useQuery(trpc.signOn.waysIn.queryOptions());
  const { data: account } = useQuery(trpc.account.me.queryOptions());
  const leave = useMutation({ mutationFn: () => signOut() });
  return (
    <LonePage {...explain(suspended)}>
      {/* Settings are within a workspace, and creating one may need a verified address. */}
      {ways && !ways.emailVerified && (ways.canSendMail || ways.provider) && <WaysIn />}
      {mayCreate && (
        <Button variant="primary" onClick={() => setCreating(true)}>
          Create a workspace
        </Button>
      )}
      {account?.isOperator && <ButtonLink href="/operator/workspaces">Manage workspaces</ButtonLink>}
      <Button onClick={() => leave.mutate()}>Sign out</Button>
      {creating && <NewWorkspaceDialog onClose={() => setCreating(false)} />}
    </LonePage>
  );
}
