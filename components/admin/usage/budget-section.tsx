import { useMutation, useQuery } from "@tanstack/react-query";
import { Pencil, Plus, Trash2, Wallet } from "lucide-react";
import type { ReactNode } from "react";
import { formatAmount } from "@/lib/usage/budget";
import { FormDialog } from "../../agents/form-dialog";
import { useTRPC } from "../../api/trpc";
import { Badge } from "../../ui/badge";
import { Button } from "../../ui/button";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { EmptyState } from "../../ui/empty-state";
import { IconButton } from "../../ui/icon-button";
import { List } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { Progress } from "../../ui/progress";
import { type Budget, BudgetForm } from "./budget-form";
import { REFRESH_MS } from "./measures";

function BudgetActions({ budget }: { budget: Budget }): ReactNode {
  const remove = useMutation(useTRPC().budgets.remove.mutationOptions());
  const name = `the budget of ${budget.unit} for ${budget.subjectId ? budget.title : budget.title.toLowerCase()}`;
  return (
    <div className="flex">
      <FormDialog title={`Edit ${name}`} trigger={<IconButton icon={Pencil} label={`Edit ${name}`} />}>
        {(close) => <BudgetForm saved={budget} onSaved={close} />}
      </FormDialog>
      <ConfirmDialog
        trigger={<IconButton icon={Trash2} label={`Remove ${name}`} />}
        title={`Remove ${name}?`}
        description="It will no longer warn anyone, or stop any run."
        confirmLabel="Remove budget"
        onConfirm={() => remove.mutateAsync({ budgetId: budget.id })}
      />
    </div>
  );
}

function BudgetRow({ budget }: { budget: Budget }): ReactNode {
  const { scope, title, unit, amount, spent, highest, warnPercent, level } = budget;
  return (
    <li className="flex flex-wrap items-center gap-x-6 gap-y-2 px-4 py-3">
      <div className="min-w-0 grow basis-56">
        <div className="flex items-center gap-2">
          <span className="truncate font-medium">{title}</span>
          {level === "warning" && <Badge tone="warning">Nearly used up</Badge>}
          {level === "reached" && <Badge tone="danger">Used up</Badge>}
        </div>
        <div className="text-[13px] text-muted">
          {formatAmount(unit, amount)} a month · Warns at {warnPercent}%
          {scope === "quota" && " · Only the operator can change it"}
        </div>
      </div>
      <div className="flex min-w-0 grow basis-44 sm:max-w-72">
        <Progress
          label={`${formatAmount(unit, spent)} spent${highest ? ` by ${highest}` : ""}`}
          done={amount === 0 ? 1 : Math.min(1, spent / amount)}
        />
      </div>
      <div className="w-16">{scope !== "quota" && <BudgetActions budget={budget} />}</div>
    </li>
  );
}

export function BudgetSection(): ReactNode {
  const budgets = useQuery(useTRPC().budgets.list.queryOptions(undefined, { refetchInterval: REFRESH_MS }));
  return (
    <Section
      title="Budgets"
      description="A budget warns, and then stops runs on a model until the next month. A call that has begun is finished, so spend can pass a budget by one step of each run at work."
      actions={
        <FormDialog title="Add a budget" trigger={<Button icon={Plus}>Add a budget</Button>}>
          {(close) => <BudgetForm onSaved={close} />}
        </FormDialog>
      }
    >
      <Loaded query={budgets}>
        {(list) =>
          list.length > 0 ? (
            <List>
              {list.map((budget) => (
                <BudgetRow key={budget.id} budget={budget} />
              ))}
            </List>
          ) : (
            <div className="card">
              <EmptyState icon={Wallet} title="No budgets yet">
                Limit what the workspace, a person or an agent may spend in a month.
              </EmptyState>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
