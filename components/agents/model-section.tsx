import { useMutation, useQuery } from "@tanstack/react-query";
import { Cpu, Pencil, Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { describePrices } from "@/lib/usage/prices";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { EmptyState } from "../ui/empty-state";
import { IconButton } from "../ui/icon-button";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { FormDialog } from "./form-dialog";
import { type Model, ModelForm } from "./model-form";
import { TestOutcome } from "./test-outcome";

function ModelTest({ model: { id, kind, model, url } }: { model: Model }): ReactNode {
  const test = useMutation(useTRPC().models.test.mutationOptions(showsOwnError));
  return (
    <>
      <Button size="sm" pending={test.isPending} onClick={() => test.mutate({ modelId: id, kind, model, url })}>
        Test
      </Button>
      <TestOutcome test={test} className="order-last w-full" />
    </>
  );
}

function ModelRow({ model }: { model: Model }): ReactNode {
  const { id, name, provider, hasKey, addressVersion, secretVersion } = model;
  const remove = useMutation(useTRPC().models.remove.mutationOptions());
  return (
    <li className="flex flex-wrap items-center gap-3 px-4 py-3">
      <Cpu className="mx-2 text-muted" />
      <div className="min-w-0 grow basis-24">
        <div className="truncate font-medium">{name}</div>
        <div className="text-[13px] text-muted wrap-anywhere">
          {provider} · {hasKey ? "Key saved" : "No key"} · {describePrices(model)}
        </div>
      </div>
      {/* An outcome says nothing of the model once it has changed. */}
      <ModelTest key={`${addressVersion}.${secretVersion}`} model={model} />
      <div className="flex">
        <FormDialog title={`Edit ${name}`} trigger={<IconButton icon={Pencil} label={`Edit ${name}`} />}>
          {(close) => <ModelForm saved={model} onSaved={close} />}
        </FormDialog>
        <ConfirmDialog
          trigger={<IconButton icon={Trash2} label={`Remove ${name}`} />}
          title={`Remove the model “${name}”?`}
          description="Its key is deleted, along with every owner’s allowance for it."
          confirmLabel="Remove model"
          onConfirm={() => remove.mutateAsync({ modelId: id })}
        />
      </div>
    </li>
  );
}

export function ModelSection(): ReactNode {
  const models = useQuery(useTRPC().models.list.queryOptions());
  return (
    <Section
      title="Models"
      description="A model receives a dataset only once that dataset’s owner allows it."
      actions={
        <FormDialog title="Add a model" trigger={<Button icon={Plus}>Add a model</Button>}>
          {(close) => <ModelForm onSaved={close} />}
        </FormDialog>
      }
    >
      <Loaded query={models}>
        {(list) =>
          list.length > 0 ? (
            <List>
              {list.map((model) => (
                <ModelRow key={model.id} model={model} />
              ))}
            </List>
          ) : (
            <div className="card">
              <EmptyState icon={Cpu} title="No models yet">
                Add OpenAI, Anthropic, Google or a server such as Ollama, and then an agent that uses it.
              </EmptyState>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
