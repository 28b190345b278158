"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Pencil, Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { BUILT_IN_AGENT } from "@/lib/agents";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { AgentAvatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { IconButton } from "../ui/icon-button";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader, Section } from "../ui/page";
import { type Agent, AgentForm } from "./agent-form";
import { FormDialog } from "./form-dialog";
import type { Model } from "./model-form";
import { ModelSection } from "./model-section";
import { TryButton } from "./try-button";

const ANALYST =
  "Not a language model: it turns a plain question into a query, and says how it read it. It counts, totals, averages and ranks, by group and under conditions. It runs inside Carrel, with no key and no network.";

function AgentRow({ agent, models }: { agent: Agent; models: Model[] }): ReactNode {
  const { id, name, provider, instructions } = agent;
  const { me } = useWorkspace();
  const remove = useMutation(useTRPC().agents.remove.mutationOptions());
  const detail = provider && (
    <>
      <p>Your question, and what it reads to answer, go to {provider}.</p>
      {instructions && (
        <details className="mt-0.5">
          <summary className="w-fit rounded-sm">Its instructions</summary>
          <p className="mt-1 whitespace-pre-wrap text-ink">{instructions}</p>
        </details>
      )}
    </>
  );
  return (
    <ListRow
      leading={<AgentAvatar size="lg" className="mt-1 self-start" />}
      title={`@${name}`}
      detail={detail ?? ANALYST}
    >
      {id === null && <Badge className="self-start">Built in</Badge>}
      <TryButton agent={name} />
      {id !== null && me.role === "admin" && (
        <div className="flex self-start">
          <FormDialog title={`Edit @${name}`} trigger={<IconButton icon={Pencil} label={`Edit @${name}`} />}>
            {(close) => <AgentForm saved={agent} models={models} onSaved={close} />}
          </FormDialog>
          <ConfirmDialog
            trigger={<IconButton icon={Trash2} label={`Remove @${name}`} />}
            title={`Remove the agent @${name}?`}
            description="Nobody can ask it any more. Its answers stay in their rooms."
            confirmLabel="Remove agent"
            onConfirm={() => remove.mutateAsync({ agentId: id })}
          />
        </div>
      )}
    </ListRow>
  );
}

export function AgentsPage(): ReactNode {
  const isAdmin = useWorkspace().me.role === "admin";
  const trpc = useTRPC();
  const agents = useQuery(trpc.agents.list.queryOptions());
  const { data: models = [] } = useQuery(trpc.models.list.queryOptions(undefined, { enabled: isAdmin }));
  return (
    <Page>
      <PageHeader
        title="Agents"
        description={
          <>
            To ask one, start a line in a room with its name, as in{" "}
            <code className="rounded bg-subtle px-1 text-[13px] text-ink">
              @{BUILT_IN_AGENT} average bonus by department
            </code>
            , and press Enter. It works on your behalf, and reads only what you may read.
          </>
        }
      />
      <Section
        title="In this workspace"
        description={!isAdmin && "An admin can add agents that use a language model."}
        actions={
          isAdmin &&
          models.length > 0 && (
            <FormDialog title="Add an agent" trigger={<Button icon={Plus}>Add an agent</Button>}>
              {(close) => <AgentForm models={models} onSaved={close} />}
            </FormDialog>
          )
        }
      >
        <Loaded query={agents}>
          {(list) => (
            <List>
              {list.map((agent) => (
                <AgentRow key={agent.id} agent={agent} models={models} />
              ))}
            </List>
          )}
        </Loaded>
      </Section>
      {isAdmin && <ModelSection />}
    </Page>
  );
}
