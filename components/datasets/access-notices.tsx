import { useQuery } from "@tanstack/react-query";
import { Clock, EyeOff, Funnel, Lock, type LucideIcon, SquareDashed } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Scope, scopeWithinAny, widestScopes } from "@/lib/data/scope";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { ScopeWords } from "../signing/scope-words";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import type { Dataset, DatasetField, Grant } from "./dataset";
import { RequestButton } from "./request-button";

const FIRST_NAMES = 5;

function FieldNames({ fields }: { fields: DatasetField[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const isLong = fields.length > FIRST_NAMES + 1;
  return (
    <>
      {(isLong && !showsAll ? fields.slice(0, FIRST_NAMES) : fields).map(({ id, name }) => (
        <Badge key={id} title={name} className="text-ink!">
          {name}
        </Badge>
      ))}
      {isLong && (
        <button type="button" aria-expanded={showsAll} className="link px-1" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : `${fields.length - FIRST_NAMES} more`}
        </button>
      )}
    </>
  );
}

function Line({
  icon: Icon,
  name,
  action,
  children,
}: {
  icon: LucideIcon;
  name: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div role="group" aria-label={name} className="flex flex-wrap items-start gap-x-3 sm:flex-nowrap">
      <span className="flex h-7 shrink-0 grow items-center gap-2 text-muted sm:w-28 sm:grow-0">
        <Icon className="size-3.5" />
        {name}
      </span>
      <div className="order-1 flex min-w-0 grow basis-full flex-wrap items-center gap-1 py-1 wrap-anywhere sm:order-none sm:basis-0">
        {children}
      </div>
      {action}
    </div>
  );
}

function scopesOf(grants: Grant[]): Scope[] {
  return widestScopes(grants, ({ scope }) => scope).map(({ scope }) => scope);
}

function Scopes({ scopes, dataset }: { scopes: Scope[]; dataset: Dataset }): ReactNode {
  return (
    <span>
      {scopes.map((scope, at) => (
        <ScopeWords key={at} scope={scope} fields={dataset.fields} lead={at === 0 ? undefined : "; or where"} />
      ))}
    </span>
  );
}

/** Announces all that is kept from this reader (P5), with a way to ask wherever there is one. */
export function AccessNotices({ dataset, grants }: { dataset: Dataset; grants: Grant[] }): ReactNode {
  const { me, href } = useWorkspace();
  const { data: requests = [] } = useQuery(useTRPC().requests.list.queryOptions());
  const isAsking = requests.some(
    (request) =>
      request.status === "pending" &&
      request.needsGrant &&
      request.asker.id === me.id &&
      request.dataset.id === dataset.id,
  );
  const having = (access: DatasetField["access"]): DatasetField[] =>
    dataset.fields.filter((field) => field.access === access);
  const [withheld, locked, limited] = [having("requestable"), having("locked"), having("some_rows")];
  const rowScopes = scopesOf(grants);
  const rowsLimited = rowScopes.some((scope) => scope.length > 0);

  const partlyHidden = new Map<string, { scopes: Scope[]; fields: DatasetField[] }>();
  for (const field of limited) {
    const scopes = scopesOf(grants.filter(({ fieldIds }) => fieldIds.includes(field.id)));
    if (scopes.length === 0 || rowScopes.every((scope) => scopeWithinAny(scope, scopes))) continue;
    const key = JSON.stringify(scopes);
    partlyHidden.set(key, { scopes, fields: [...(partlyHidden.get(key)?.fields ?? []), field] });
  }
  const rest = limited.filter((field) => !field.locked);
  const requestRest = rest.length > 0 && (
    <RequestButton datasetId={dataset.id} fields={rest}>
      Request the rest
    </RequestButton>
  );

  return (
    <section
      aria-label="Your access"
      className="flex flex-col gap-1 rounded-lg bg-subtle px-3 py-2 text-[13px] leading-5 empty:hidden"
    >
      {rowsLimited && (
        <Line icon={Funnel} name="Your rows" action={requestRest}>
          <Scopes scopes={rowScopes} dataset={dataset} />
        </Line>
      )}
      {[...partlyHidden].map(([key, { scopes, fields }], at) => (
        <Line key={key} icon={SquareDashed} name="Partly shown" action={!rowsLimited && at === 0 && requestRest}>
          <FieldNames fields={fields} />
          <Scopes scopes={scopes} dataset={dataset} />
        </Line>
      ))}
      {withheld.length > 0 && (
        <Line
          icon={EyeOff}
          name="Withheld"
          action={
            <RequestButton datasetId={dataset.id} fields={withheld.length === 1 ? withheld : []}>
              Request access
            </RequestButton>
          }
        >
          <FieldNames fields={withheld} />
        </Line>
      )}
      {locked.length > 0 && (
        <Line icon={Lock} name="Locked">
          <FieldNames fields={locked} />
          <span className="text-muted">Locked by {dataset.owner.name}, and cannot be requested.</span>
        </Line>
      )}
      {isAsking && (
        <Line
          icon={Clock}
          name="Requested"
          action={
            <ButtonLink size="sm" href={href("inbox")}>
              See it
            </ButtonLink>
          }
        >
          Your request is waiting for {dataset.owner.name}.
        </Line>
      )}
    </section>
  );
}
