import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { budgetScopeSchema, type BudgetUnit, DEFAULT_WARN_PERCENT } from "@/lib/usage/budget";
import { toDollars, toMicros } from "@/lib/usage/money";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input, Select } from "../../ui/input";

export type Budget = Outputs["budgets"]["list"][number];

const keyOf = ({ scope, subjectId }: Budget): string => (subjectId ? `${scope} ${subjectId}` : scope);

function SubjectOptions(): ReactNode {
  const trpc = useTRPC();
  const members = useQuery(trpc.members.list.queryOptions()).data ?? [];
  const agents = useQuery(trpc.agents.list.queryOptions()).data?.filter(({ id }) => id !== null) ?? [];
  return (
    <>
      <option value="workspace">The workspace</option>
      <option value="each_person">Each person</option>
      <optgroup label="One person">
        {members.map(({ id, name, email }) => (
          <option key={id} value={`person ${id}`}>
            {name} ({email})
          </option>
        ))}
      </optgroup>
      <optgroup label="One agent">
        {agents.map(({ id, name }) => (
          <option key={id} value={`agent ${id}`}>
            @{name}
          </option>
        ))}
      </optgroup>
    </>
  );
}

/** Adds a budget, or changes the amount and the warning of `saved`. */
export function BudgetForm({ saved, onSaved }: { saved?: Budget; onSaved: () => void }): ReactNode {
  const trpc = useTRPC();
  const [subject, setSubject] = useState(saved ? keyOf(saved) : "workspace");
  const [unit, setUnit] = useState<BudgetUnit>(saved?.unit ?? "cost");
  const save = useMutation(trpc.budgets.set.mutationOptions({ ...showsOwnError, onSuccess: onSaved }));
  const budgets = useQuery(trpc.budgets.list.queryOptions()).data;
  const replaces = !saved && save.isIdle && budgets?.some((each) => keyOf(each) === subject && each.unit === unit);
  const isCost = unit === "cost";
  const submit = (text: (name: string) => string): void => {
    const [scope, subjectId] = subject.split(" ");
    const amount = isCost ? toMicros(Number(text("amount"))) : Number(text("amount"));
    save.mutate({ scope: budgetScopeSchema.parse(scope), subjectId, unit, amount, warnPercent: Number(text("warn")) });
  };
  return (
    <Form onSubmit={submit}>
      {!saved && (
        <>
          <Field label="For" hint="One person’s own budget takes the place of that for each person.">
            <Select value={subject} onChange={({ target }) => setSubject(target.value)}>
              <SubjectOptions />
            </Select>
          </Field>
          <Field label="Measured in" hint={isCost && "A model with no price adds nothing to it."}>
            <Select value={unit} onChange={({ target }) => setUnit(target.value === "cost" ? "cost" : "tokens")}>
              <option value="cost">Cost</option>
              <option value="tokens">Tokens</option>
            </Select>
          </Field>
        </>
      )}
      <Field label={isCost ? "Dollars a month" : "Tokens a month"}>
        <Input
          name="amount"
          type="number"
          required
          min={0}
          step={isCost ? "any" : 1}
          defaultValue={saved && (isCost ? toDollars(saved.amount) : saved.amount)}
        />
      </Field>
      <Field label="Warn at this percentage">
        <Input
          name="warn"
          type="number"
          required
          min={1}
          max={100}
          defaultValue={saved?.warnPercent ?? DEFAULT_WARN_PERCENT}
        />
      </Field>
      {replaces && <Callout tone="warning">There is such a budget already, and this one will replace it.</Callout>}
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save budget
        </Button>
      </DialogActions>
    </Form>
  );
}
