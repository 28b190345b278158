import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type AgentSettings, DEFAULT_LIMITS, defaultTools as toolNames } from "@/lib/agents";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/checkbox";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select, Textarea } from "../ui/input";
import type { Model } from "./model-form";

export type Agent = Outputs["agents"]["list"][number];

const toolLabels: Record<(typeof toolNames)[number], string> = {
  list_datasets: "List datasets and their fields",
  query: "Query datasets",
  request_access: "Request access from an owner",
  read_room: "Read rooms",
  open_block: "Open sealed blocks",
  search: "Search rooms",
  write_room: "Suggest edits to the room it is asked in",
};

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
  const [tools, setTools] = useState(toolNames.filter((tool) => saved?.tools.includes(tool) ?? true));
  const save = useMutation({
    ...showsOwnError,
    mutationFn: (settings: AgentSettings) =>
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
          ...DEFAULT_LIMITS,
          maxSteps: Number(text("maxSteps")),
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
      <fieldset className="flex flex-col gap-2">
        <legend className="mb-1.5 text-[13px] font-medium">Tools</legend>
        {toolNames.map((tool) => (
          <Checkbox
            key={tool}
            label={toolLabels[tool]}
            checked={tools.includes(tool)}
            onCheckedChange={(on) => setTools(toolNames.filter((each) => (each === tool ? on : tools.includes(each))))}
          />
        ))}
      </fieldset>
      <Field label="Step cap" hint="A run stops after calling its model this many times.">
        <Input
          name="maxSteps"
          type="number"
          required
          min={1}
          max={500}
          className="max-w-28"
          defaultValue={saved?.maxSteps ?? DEFAULT_LIMITS.maxSteps}
        />
      </Field>
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save agent
        </Button>
      </DialogActions>
    </Form>
  );
}
