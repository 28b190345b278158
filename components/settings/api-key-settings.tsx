"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { CopyField } from "../ui/copy-field";
import { Dialog, DialogActions } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";

function NewKey(): ReactNode {
  const create = useMutation(useTRPC().apiKeys.create.mutationOptions({ gcTime: 0, ...showsOwnError }));
  if (create.data) {
    return (
      <>
        <CopyField
          label="Your key"
          value={create.data.key}
          hint="Shown only now. Set it as CARREL_API_KEY for the carrel command."
        />
        <DialogActions closeLabel="Done" />
      </>
    );
  }
  return (
    <Form onSubmit={(text) => create.mutate({ name: text("name") })}>
      <Field label="Name" hint="Where you will use it, so that you know which to revoke.">
        <Input name="name" autoComplete="off" placeholder="Work laptop" required />
      </Field>
      <FormError error={create.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending}>
          Create key
        </Button>
      </DialogActions>
    </Form>
  );
}

function KeyRow({ id, name, createdAt, lastUsedAt }: Outputs["apiKeys"]["list"][number]): ReactNode {
  const revoke = useMutation(useTRPC().apiKeys.revoke.mutationOptions());
  const detail = (
    <>
      Created <RelativeTime value={createdAt} /> ·{" "}
      {lastUsedAt ? (
        <>
          Last used <RelativeTime value={lastUsedAt} />
        </>
      ) : (
        "Never used"
      )}
    </>
  );
  return (
    <ListRow leading={<KeyRound className="mx-2 text-muted" />} title={name} detail={detail}>
      <ConfirmDialog
        trigger={<Button size="sm">Revoke</Button>}
        title={`Revoke the key “${name}”?`}
        description="Anything that uses it stops working at once."
        confirmLabel="Revoke key"
        onConfirm={() => revoke.mutateAsync({ apiKeyId: id })}
      />
    </ListRow>
  );
}

export function ApiKeySettings(): ReactNode {
  const { workspace, sample } = useWorkspace();
  const keys = useQuery(useTRPC().apiKeys.list.queryOptions());
  const newKey = (
    <Button variant="primary" icon={Plus}>
      New key
    </Button>
  );
  return (
    <Section
      title="Your API keys"
      description={`A key acts as you in ${workspace.name}, and reads all that you can.`}
      actions={
        !sample && (
          <Dialog title="New API key" trigger={newKey}>
            <NewKey />
          </Dialog>
        )
      }
    >
      <Loaded query={keys}>
        {(list) =>
          list.length > 0 ? (
            <List>
              {list.map((key) => (
                <KeyRow key={key.id} {...key} />
              ))}
            </List>
          ) : (
            <div className="card">
              <EmptyState icon={KeyRound} title="No API keys">
                {sample
                  ? "A part that you play cannot have keys. Make one in a workspace of your own."
                  : "Make one to use Carrel from the command line or from a script."}
              </EmptyState>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
