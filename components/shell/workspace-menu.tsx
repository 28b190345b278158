"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { ChevronDown, FlaskConical, Plus, Server } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { workspaceHref } from "../accounts/workspace-href";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { initialsOf } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Menu, MenuChoice, MenuItem, MenuLabel, MenuSeparator } from "../ui/menu";
import { toast } from "../ui/toast";
import { useWorkspace } from "../workspace/workspace-context";

const NewWorkspaceDialog = dynamic(async () => (await import("../accounts/new-workspace-dialog")).NewWorkspaceDialog, {
  ssr: false,
});

function Named({ name }: { name: string }): ReactNode {
  return (
    <>
      <span
        aria-hidden
        className="flex size-5 shrink-0 items-center justify-center rounded-[5px] bg-ink text-[11px] font-semibold text-canvas"
      >
        {initialsOf(name, 1)}
      </span>
      <span className="truncate">{name}</span>
    </>
  );
}

export function WorkspaceMenu(): ReactNode {
  const { workspace } = useWorkspace();
  const router = useRouter();
  const trpc = useTRPC();
  const [creating, setCreating] = useState(false);
  const { data: workspaces = [workspace] } = useQuery(trpc.workspaces.list.queryOptions());
  const { data: account } = useQuery(trpc.account.me.queryOptions());
  const { data: mayCreate } = useQuery(trpc.workspaces.mayCreate.queryOptions());
  const sample = useMutation(
    trpc.sample.ensure.mutationOptions({ onSuccess: ({ path }) => router.push(path), ...showsOwnError }),
  );
  const addSample = (): void => {
    toast.promise(sample.mutateAsync(), {
      loading: "Preparing the sample company…",
      error: (error: Error) => error.message,
    });
  };
  return (
    <>
      <Menu
        align="start"
        className="w-72"
        trigger={
          <button
            type="button"
            aria-label={`Workspace: ${workspace.name}`}
            className="flex h-8 min-w-0 items-center gap-2 rounded-md px-1.5 font-semibold hover:bg-hover"
          >
            <Named name={workspace.name} />
            <ChevronDown className="size-3.5 text-muted" />
          </button>
        }
      >
        <MenuLabel>Workspaces</MenuLabel>
        {workspaces.map(({ id, slug, name, isSample, isSuspended }) => (
          <MenuChoice key={id} checked={id === workspace.id} onSelect={() => router.push(workspaceHref(slug))}>
            <Named name={name} />
            {isSample && <Badge tone="accent">Sample</Badge>}
            {isSuspended && <Badge tone="warning">Suspended</Badge>}
          </MenuChoice>
        ))}
        {mayCreate && (
          <>
            <MenuSeparator />
            <MenuItem icon={Plus} onSelect={() => setCreating(true)}>
              New workspace
            </MenuItem>
          </>
        )}
        {account?.isOperator && (
          <>
            <MenuItem icon={Server} onSelect={() => router.push("/operator")}>
              Manage this server
            </MenuItem>
            {!workspaces.some(({ isSample }) => isSample) && (
              <MenuItem icon={FlaskConical} disabled={sample.isPending} onSelect={addSample}>
                Add the sample company
              </MenuItem>
            )}
          </>
        )}
      </Menu>
      {creating && <NewWorkspaceDialog onClose={() => setCreating(false)} />}
    </>
  );
}
