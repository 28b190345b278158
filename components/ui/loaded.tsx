import type { ReactNode } from "react";
import { Button } from "./button";
import { Callout } from "./callout";
import { Skeleton } from "./skeleton";

interface Query {
  data: unknown;
  error: { message: string; data?: unknown } | null;
  refetch: () => unknown;
}

/** A query's three states. A refusal replaces what was shown before, and a lost connection does not. */
export function Loaded<Q extends Query>({
  query,
  children,
}: {
  query: Q;
  children: (data: Exclude<Q["data"], undefined>) => ReactNode;
}): ReactNode {
  const { data, error, refetch } = query;
  if (data !== undefined && !error?.data) return children(data as Exclude<Q["data"], undefined>);
  if (!error) return <Skeleton />;
  return (
    <Callout
      tone="danger"
      action={
        <Button size="sm" onClick={() => refetch()}>
          Try again
        </Button>
      }
    >
      {error.message}
    </Callout>
  );
}
