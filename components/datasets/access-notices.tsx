import { useQuery } from "@tanstack/react-query";
import { Clock, EyeOff, Funnel, Lock } from "lucide-react";
import type { ReactNode } from "react";
import { listNames } from "@/lib/data/field-names";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";
import { ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import type { Dataset, DatasetField } from "./dataset";
import { RequestButton } from "./request-button";

function subject(fields: DatasetField[]): string {
  return `${listNames(fields)} ${fields.length === 1 ? "is" : "are"}`;
}

/** Announces all that is kept from this reader (P5), with a way to ask wherever there is one. */
export function AccessNotices({ dataset, rowsLimited }: { dataset: Dataset; rowsLimited: boolean }): ReactNode {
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
  const rest = limited.filter((field) => !field.locked);
  return (
    <div className="flex flex-col gap-2 empty:hidden">
      {withheld.length > 0 && (
        <Callout
          icon={EyeOff}
          action={
            <RequestButton datasetId={dataset.id} fields={withheld.length === 1 ? withheld : []}>
              Request access
            </RequestButton>
          }
        >
          {subject(withheld)} withheld, since you have no grant for {withheld.length === 1 ? "it" : "them"}.
        </Callout>
      )}
      {locked.length > 0 && (
        <Callout icon={Lock}>
          {subject(locked)} locked by {dataset.owner.name}, and cannot be requested.
        </Callout>
      )}
      {(rowsLimited || limited.length > 0) && (
        <Callout
          icon={Funnel}
          action={
            rest.length > 0 && (
              <RequestButton datasetId={dataset.id} fields={rest}>
                Request the rest
              </RequestButton>
            )
          }
        >
          {rowsLimited
            ? "You see only the rows within your grants’ scope."
            : `${subject(limited)} hidden on the rows outside your grants’ scope.`}
        </Callout>
      )}
      {isAsking && (
        <Callout
          tone="accent"
          icon={Clock}
          action={
            <ButtonLink size="sm" href={href("inbox")}>
              See it
            </ButtonLink>
          }
        >
          Your request is waiting for {dataset.owner.name}.
        </Callout>
      )}
    </div>
  );
}
