import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Callout } from "../ui/callout";
import { FormError } from "../ui/form";

export function TestOutcome({
  test: { data, error },
  className,
}: {
  className?: string;
  test: { data: { reply: string; embeddingModel?: string } | undefined; error: { message: string } | null };
}): ReactNode {
  return (
    <div role="status" className={clsx("empty:hidden", className)}>
      {data && (
        <Callout tone="success" title="The model answered">
          {data.reply}
          {data.embeddingModel && <p>So did the embedding model {data.embeddingModel}.</p>}
        </Callout>
      )}
      <FormError error={error} />
    </div>
  );
}
