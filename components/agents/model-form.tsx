import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type ProviderKind, providerKindSchema, providerNames } from "@/lib/providers";
import type { Prices } from "@/lib/usage/prices";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Checkbox } from "../ui/checkbox";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";
import { PriceFields, readPrices } from "./price-fields";
import { TestOutcome } from "./test-outcome";

export type Model = Outputs["models"]["list"][number];

const PRESETS = [
  ["Ollama", "http://localhost:11434/v1"],
  ["vLLM", "http://localhost:8000/v1"],
  ["OpenRouter", "https://openrouter.ai/api/v1"],
] as const;

interface Entered {
  kind: ProviderKind;
  url: string;
  model: string;
  embeddingModel: string;
  key: string;
  removesKey: boolean;
}

/** Adds a model, or changes `saved`. A saved key is never shown, and a blank box keeps it. */
export function ModelForm({ saved, onSaved }: { saved?: Model; onSaved: () => void }): ReactNode {
  const client = useTRPCClient();
  const [entered, setEntered] = useState<Entered>({
    kind: saved?.kind ?? "openai-compatible",
    url: saved?.url ?? "",
    model: saved?.model ?? "",
    embeddingModel: saved?.embeddingModel ?? "",
    key: "",
    removesKey: false,
  });
  const { kind, url, model, embeddingModel, key, removesKey } = entered;
  const canEmbed = kind !== "anthropic";
  const settings = {
    kind,
    model: model.trim(),
    embeddingModel: (canEmbed && embeddingModel.trim()) || null,
    url: url.trim() || null,
    apiKey: removesKey ? null : key.trim() || undefined,
  };
  const voids =
    saved &&
    (kind !== saved.kind ||
      settings.url !== saved.url ||
      settings.model !== saved.model ||
      (settings.embeddingModel !== null && settings.embeddingModel !== saved.embeddingModel) ||
      settings.apiKey !== undefined);

  const test = useMutation(useTRPC().models.test.mutationOptions({ ...showsOwnError, gcTime: 0 }));
  const save = useMutation({
    ...showsOwnError,
    async mutationFn(rest: Prices & { name: string }) {
      if (saved) await client.models.update.mutate({ ...settings, ...rest, modelId: saved.id });
      else await client.models.add.mutate({ ...settings, ...rest });
    },
    onSuccess: onSaved,
  });
  const enter = (change: Partial<Entered>): void => {
    setEntered({ ...entered, ...change });
    test.reset();
    if (save.isError) save.reset();
  };
  const isCompatible = kind === "openai-compatible";

  return (
    <Form onSubmit={(text) => save.mutate({ name: text("name"), ...readPrices(text) })}>
      <Field label="Name" hint="Owners see this when they choose where their data may go.">
        <Input name="name" required maxLength={60} autoComplete="off" defaultValue={saved?.name} />
      </Field>
      <Field label="Kind">
        <Select
          value={kind}
          onChange={(event) => enter({ kind: providerKindSchema.parse(event.target.value), url: "" })}
        >
          {providerKindSchema.options.map((each) => (
            <option key={each} value={each}>
              {providerNames[each]}
            </option>
          ))}
        </Select>
      </Field>
      <Field
        label="Address"
        hint={
          isCompatible
            ? "Carrel’s server makes the call. The operator must first allow a private address, under Hosts and mail."
            : `Leave it empty to call ${providerNames[kind]} itself.`
        }
      >
        <Input
          type="url"
          required={isCompatible}
          autoComplete="off"
          value={url}
          onChange={(event) => enter({ url: event.target.value })}
        />
        {isCompatible && (
          <div role="group" aria-label="Usual addresses" className="flex flex-wrap gap-1.5">
            {PRESETS.map(([label, address]) => (
              <Button key={label} size="sm" onClick={() => enter({ url: address })}>
                {label}
              </Button>
            ))}
          </div>
        )}
      </Field>
      <Field label="Model id" hint="As the provider spells it. The model must be able to call tools.">
        <Input
          required
          autoComplete="off"
          spellCheck={false}
          value={model}
          onChange={(event) => enter({ model: event.target.value })}
        />
      </Field>
      {canEmbed && (
        <Field
          label="Embedding model"
          hint="Optional, at the same address. It lets the policy notice a call that strays from what was asked."
        >
          <Input
            autoComplete="off"
            spellCheck={false}
            value={embeddingModel}
            onChange={(event) => enter({ embeddingModel: event.target.value })}
          />
        </Field>
      )}
      <Field
        label="Key"
        hint={
          saved?.hasKey
            ? "Leave it empty to keep the saved key. A new address needs the key again."
            : "Stored encrypted, and never shown again. A server of your own may need none."
        }
      >
        <Input
          type="password"
          autoComplete="new-password"
          disabled={removesKey}
          value={key}
          onChange={(event) => enter({ key: event.target.value })}
        />
      </Field>
      {saved?.hasKey && (
        <Checkbox
          label="Remove the saved key"
          checked={removesKey}
          onCheckedChange={(on) => enter({ removesKey: on, key: "" })}
        />
      )}
      <PriceFields saved={saved} embeds={settings.embeddingModel !== null} />
      {voids && (
        <Callout tone="warning" title="This voids owners’ allowances">
          With a new address, model id, embedding model or key, each owner must allow this model again, unless they
          waived that for a new key.
        </Callout>
      )}
      <TestOutcome test={test} />
      <FormError error={save.error} />
      <DialogActions>
        <Button pending={test.isPending} onClick={() => test.mutate({ ...settings, modelId: saved?.id })}>
          Test
        </Button>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save model
        </Button>
      </DialogActions>
    </Form>
  );
}
