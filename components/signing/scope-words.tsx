import { Fragment, type ReactNode } from "react";
import type { Condition, Scope } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";

/** Set apart from the sentence, so that a value such as "Sales or Legal" cannot pass for two. */
function value(text: string | undefined): ReactNode {
  return (
    <bdi className="rounded bg-accent-soft px-1 font-medium whitespace-pre-wrap text-accent">{text || "(empty)"}</bdi>
  );
}

function test(condition: Condition): ReactNode {
  if (condition.kind === "in") {
    return condition.values.map((each, at) => (
      <Fragment key={each}>
        {at > 0 && " or "}
        {value(each)}
      </Fragment>
    ));
  }
  const { low, high } = condition;
  if (low === undefined) return <>at most {value(high)}</>;
  if (high === undefined) return <>at least {value(low)}</>;
  return (
    <>
      from {value(low)} to {value(high)}
    </>
  );
}

export function ScopeWords({
  scope,
  fields,
  lead = "Only where",
}: {
  scope: Scope;
  fields: readonly Pick<Field, "id" | "name">[];
  lead?: string;
}): ReactNode {
  if (scope.length === 0) return "All rows";
  return scope.map((condition, at) => (
    <Fragment key={condition.field}>
      {at === 0 ? `${lead} ` : ", and "}
      <bdi className="font-medium">{fields.find(({ id }) => id === condition.field)?.name}</bdi> is {test(condition)}
    </Fragment>
  ));
}
