"use client";

import { keepPreviousData, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { Building2, Gauge, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Quotas } from "@/lib/quotas";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Dialog } from "../../ui/dialog";
import { EmptyState } from "../../ui/empty-state";
import { Input } from "../../ui/input";
import { List } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { useSettled } from "../../ui/use-settled";
import { CreateForm } from "./create-form";
import { QuotaForm } from "./quota-form";
import { WorkspaceRow } from "./workspace-row";

const WHILE_DELETING_MS = 1000;

function Workspaces({ search, defaults }: { search: string; defaults: Quotas }): ReactNode {
  const client = useTRPCClient();
  const pages = useInfiniteQuery({
    queryKey: [["tenants", "list"], search],
    queryFn: ({ pageParam: after, signal }) => client.tenants.list.query({ search, after }, { signal }),
    initialPageParam: "",
    getNextPageParam: ({ next }) => next,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) =>
      state.data?.pages.some(({ workspaces }) => workspaces.some(({ status }) => status === "deleting"))
        ? WHILE_DELETING_MS
        : false,
  });
  const workspaces = pages.data?.pages.flatMap((page) => page.workspaces) ?? [];
  return (
    <>
      <Loaded query={pages}>
        {() =>
          workspaces.length === 0 ? (
            <div className="card">
              <EmptyState icon={Building2} title={search ? "No workspace matches" : "No workspace yet"}>
                {search ? "Search by part of a name or a slug." : "Create one for yourself, or for another team."}
              </EmptyState>
            </div>
          ) : (
            <List>
              {workspaces.map((workspace) => (
                <WorkspaceRow key={workspace.slug} workspace={workspace} defaults={defaults} />
              ))}
            </List>
          )
        }
      </Loaded>
      {pages.hasNextPage && (
        <Button className="self-center" pending={pages.isFetchingNextPage} onClick={() => void pages.fetchNextPage()}>
          Show more
        </Button>
      )}
    </>
  );
}

export function WorkspacesPage(): ReactNode {
  const client = useTRPCClient();
  const defaults = useQuery(useTRPC().tenants.defaultQuotas.queryOptions());
  const [typed, setTyped] = useState("");
  const search = useSettled(typed, 200);
  const [dialog, setDialog] = useState<"create" | "defaults">();
  const close = (): void => setDialog(undefined);
  return (
    <Loaded query={defaults}>
      {(quotas) => (
        <div className="flex flex-col gap-4">
          <div className="flex flex-wrap items-center gap-2">
            <div className="grow basis-56">
              <Input
                type="search"
                aria-label="Search workspaces"
                placeholder="Search by name or slug"
                maxLength={100}
                value={typed}
                onChange={(event) => setTyped(event.target.value)}
              />
            </div>
            <Button icon={Gauge} onClick={() => setDialog("defaults")}>
              Default quotas
            </Button>
            <Button variant="primary" icon={Plus} onClick={() => setDialog("create")}>
              New workspace
            </Button>
          </div>
          <Workspaces search={search} defaults={quotas} />
          <Dialog title="New workspace" open={dialog === "create"} onOpenChange={close}>
            <CreateForm onDone={close} />
          </Dialog>
          <Dialog
            title="Default quotas"
            description="Each holds for every workspace that does not have its own."
            open={dialog === "defaults"}
            onOpenChange={close}
          >
            <QuotaForm
              own={quotas}
              save={(changes) => client.tenants.setDefaultQuotas.mutate(changes)}
              onSaved={close}
            />
          </Dialog>
        </div>
      )}
    </Loaded>
  );
}
