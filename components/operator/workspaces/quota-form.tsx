import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { describeAmount, type QuotaName, quotaNames, quotaWords } from "@/lib/quota-words";
import type { QuotaChanges, Quotas } from "@/lib/quotas";
import { showsOwnError } from "../../api/query-client";
import { Button } from "../../ui/button";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input, Select } from "../../ui/input";
import { toast } from "../../ui/toast";
import { useRefresh } from "./use-refresh";

interface Limits {
  own: Quotas;
  /** Both are absent when the defaults themselves are edited. */
  defaults?: Quotas;
  use?: Record<QuotaName, number>;
}

function QuotaField({ name, own, defaults, use }: Limits & { name: QuotaName }): ReactNode {
  const { label, unit, scale } = quotaWords[name];
  const limit = own[name];
  const unlimited = defaults && limit === undefined ? "default" : "none";
  const [kind, setKind] = useState(typeof limit === "number" ? "limit" : unlimited);
  return (
    <div className="grid auto-cols-fr grid-flow-col items-start gap-3">
      <Field label={label} hint={use && `In use: ${describeAmount(name, use[name])}`}>
        <Select name={`${name}-kind`} value={kind} onChange={(event) => setKind(event.target.value)}>
          {defaults && <option value="default">Default: {describeAmount(name, defaults[name])}</option>}
          <option value="none">{name === "concurrentRuns" ? describeAmount(name, null) : "No limit"}</option>
          <option value="limit">Limited</option>
        </Select>
      </Field>
      {kind === "limit" && (
        <Field
          label={
            <>
              <span className="sr-only">{label}: </span>At most{unit && ` (${unit})`}
            </>
          }
        >
          <Input
            name={name}
            type="number"
            required
            min={name === "concurrentRuns" ? 1 : 0}
            step={1 / scale}
            defaultValue={typeof limit === "number" ? limit / scale : ""}
          />
        </Field>
      )}
    </div>
  );
}

interface Props extends Limits {
  save: (changes: QuotaChanges) => Promise<unknown>;
  onSaved: () => void;
}

export function QuotaForm({ save, onSaved, ...limits }: Props): ReactNode {
  const refresh = useRefresh();
  const saving = useMutation({
    mutationFn: save,
    async onSuccess() {
      await refresh();
      toast("The quotas are saved.");
      onSaved();
    },
    ...showsOwnError,
  });
  const submit = (text: (name: string) => string): void => {
    const limitOf = (name: QuotaName): QuotaChanges[QuotaName] => {
      const kind = text(`${name}-kind`);
      if (kind === "limit") return Math.round(Number(text(name)) * quotaWords[name].scale);
      return kind === "none" ? null : "default";
    };
    saving.mutate(Object.fromEntries(quotaNames.map((name) => [name, limitOf(name)])));
  };
  return (
    <Form onSubmit={submit}>
      {quotaNames.map((name) => (
        <QuotaField key={name} name={name} {...limits} />
      ))}
      <FormError error={saving.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={saving.isPending}>
          Save quotas
        </Button>
      </DialogActions>
    </Form>
  );
}
