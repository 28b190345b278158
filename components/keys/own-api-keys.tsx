"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { apiKeyScopes, scopeNames } from "@/lib/keys";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { CopyField } from "../ui/copy-field";
import { describeDuration } from "../ui/describe-duration";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { KeyRow, NoKeys } from "./key-row";

const LIVES = [1, 7, 30, 90, 365].map((days) => days * 86_400);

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
    <Form
      onSubmit={(text) =>
        create.mutate({
          name: text("name"),
          scope: apiKeyScopes.find((scope) => scope === text("scope")),
          ttlSeconds: Number(text("life")) || undefined,
        })
      }
    >
      <Field label="Name" hint="Where you will use it, so that you know which to revoke.">
        <Input name="name" autoComplete="off" placeholder="Work laptop" required />
      </Field>
      <Field label="Scope" hint="A key can never do more than you. A read-only one changes nothing, and asks no agent.">
        <Select name="scope">
          {apiKeyScopes.map((scope) => (
            <option key={scope} value={scope}>
              {scopeNames[scope]}
            </option>
          ))}
        </Select>
      </Field>
      <Field label="Expires">
        <Select name="life">
          <option value="">Never</option>
          {LIVES.map((seconds) => (
            <option key={seconds} value={seconds}>
              In {describeDuration(seconds)}
            </option>
          ))}
        </Select>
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

export function OwnApiKeys(): ReactNode {
  const trpc = useTRPC();
  const { workspace, sample } = useWorkspace();
  const keys = useQuery(trpc.apiKeys.list.queryOptions());
  const revoke = useMutation(trpc.apiKeys.revoke.mutationOptions());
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
                <KeyRow key={key.id} entry={key} onRevoke={() => revoke.mutateAsync({ apiKeyId: key.id })}>
                  {scopeNames[key.scope]}
                </KeyRow>
              ))}
            </List>
          ) : (
            <NoKeys title="No API keys">
              {sample
                ? "A part that you play cannot have keys. Make one in a workspace of your own."
                : "Make one to use Carrel from the command line or from a script."}
            </NoKeys>
          )
        }
      </Loaded>
    </Section>
  );
}
