import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type AgentSettings, defaultTools, type Limits } from "@/lib/agents";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select, Textarea } from "../ui/input";
import { enteredLimits, LimitFields } from "./limit-fields";
import type { Model } from "./model-form";
import { ToolChoices } from "./tool-choices";

export type Agent = Outputs["agents"]["list"][number];

/** Adds an agent, or changes `saved`. */
export function AgentForm({
  saved,
  models,
  onSaved,
}: {
  saved?: Agent;
  models: Model[];
  onSaved: () => void;
}): ReactNode {
  const client = useTRPCClient();
  const [tools, setTools] = useState(saved?.tools ?? defaultTools);
  const save = useMutation({
    ...showsOwnError,
    mutationFn: (settings: Omit<AgentSettings, keyof Limits>) =>
      saved?.id ? client.agents.update.mutate({ ...settings, agentId: saved.id }) : client.agents.add.mutate(settings),
    onSuccess: onSaved,
  });
  return (
    <Form
      onSubmit={(text) =>
        save.mutate({
          name: text("name").trim().replace(/^@/, ""),
          modelId: text("modelId"),
          instructions: text("instructions"),
          tools,
          ...enteredLimits(text),
        })
      }
    >
      <Field label="Name" hint="One word, which people type after @ in a room.">
        <Input name="name" required autoComplete="off" autoCapitalize="none" defaultValue={saved?.name} />
      </Field>
      <Field label="Model">
        <Select name="modelId" required defaultValue={saved?.model?.id}>
          {models.map(({ id, name, provider }) => (
            <option key={id} value={id}>
              {name} ({provider})
            </option>
          ))}
        </Select>
      </Field>
      <Field label="Instructions" hint="Optional. Every member can read them, so keep data out.">
        <Textarea name="instructions" rows={4} maxLength={20_000} defaultValue={saved?.instructions} />
      </Field>
      <ToolChoices chosen={tools} onChange={setTools} />
      <LimitFields saved={saved} />
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save agent
        </Button>
      </DialogActions>
    </Form>
  );
}
