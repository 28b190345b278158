import type { ReactNode } from "react";
import { Button } from "./button";
import { Callout } from "./callout";
import { Skeleton } from "./skeleton";

interface Query<T> {
  data: T | undefined;
  error: { message: string; data?: unknown } | null;
  refetch: () => unknown;
}

/** A query's three states. A refusal replaces what was shown before, and a lost connection does not. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ReactNode }): ReactNode {
  const { data, error, refetch } = query;
  if (data !== undefined && !error?.data) return children(data);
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
