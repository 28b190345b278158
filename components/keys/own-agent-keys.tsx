"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { NO_TOOLS_YET } from "@/lib/keys";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { ScopeWords } from "../signing/scope-words";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { useWorkspace } from "../workspace/workspace-context";
import { KeyRow, NoKeys } from "./key-row";
import { NewAgentKey } from "./new-agent-key";

function Reach({ entry: { reaches, expired } }: { entry: Outputs["agentKeys"]["list"][number] }): ReactNode {
  if (reaches.length === 0) return expired ? "Reaches nothing" : "Reaches nothing now: your grants no longer hold it";
  return reaches.map(({ dataset, fields, scope }, at) => (
    <p key={at}>
      {dataset}: {fields.join(", ")} ·{" "}
      <ScopeWords scope={scope} fields={scope.map(({ field }) => ({ id: field, name: field }))} />
    </p>
  ));
}

export function OwnAgentKeys(): ReactNode {
  const trpc = useTRPC();
  const { sample } = useWorkspace();
  const keys = useQuery(trpc.agentKeys.list.queryOptions());
  const revoke = useMutation(trpc.agentKeys.revoke.mutationOptions());
  if (sample) return null;
  return (
    <Section
      title="Your agent keys"
      description={`For an outside agent: a slice of what you can read, for a time. ${NO_TOOLS_YET}`}
      actions={
        <Dialog
          size="lg"
          title="New agent key"
          description="It must lie inside your grants, and shrinks when they do."
          trigger={<Button icon={Plus}>New agent key</Button>}
        >
          <NewAgentKey />
        </Dialog>
      }
    >
      <Loaded query={keys}>
        {(list) =>
          list.length > 0 ? (
            <List>
              {list.map((key) => (
                <KeyRow key={key.id} entry={key} onRevoke={() => revoke.mutateAsync({ agentKeyId: key.id })}>
                  <Reach entry={key} />
                </KeyRow>
              ))}
            </List>
          ) : (
            <NoKeys title="No agent keys">Each one names its datasets, fields and rows, and always expires.</NoKeys>
          )
        }
      </Loaded>
    </Section>
  );
}
