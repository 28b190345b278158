import { Ban, Check, ChevronRight, LoaderCircle } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { BlockStep } from "@/lib/blocks/block-content";
import { useWorkspace } from "../workspace/workspace-context";

const marks = {
  running: <LoaderCircle role="img" aria-label="Under way" className="mt-0.5 animate-spin" />,
  done: <Check role="img" aria-label="Done" className="mt-0.5" />,
  refused: <Ban role="img" aria-label="Refused" className="mt-0.5 text-warning" />,
};

/** A run's tool calls, folded away. */
export function BlockSteps({ steps, runId }: { steps: BlockStep[]; runId: string | null }): ReactNode {
  const { href } = useWorkspace();
  const refused = steps.filter(({ state }) => state === "refused").length;
  return (
    <details className="group -my-1 text-[13px] text-muted">
      <summary className="flex w-fit list-none items-center gap-1 rounded hover:text-ink">
        <ChevronRight className="group-open:rotate-90" />
        {steps.length} {steps.length === 1 ? "step" : "steps"}
        {refused > 0 && `, ${refused} refused`}
      </summary>
      <ol className="mt-2 mb-1 ml-2 flex flex-col gap-2 border-l pl-3">
        {steps.map(({ summary, state, result }, index) => (
          <li key={index} className="flex gap-2">
            {marks[state]}
            <div className="min-w-0">
              <p className="text-ink">{summary}</p>
              {result && <p>{result}</p>}
            </div>
          </li>
        ))}
      </ol>
      {runId && (
        <Link href={href(`runs/${runId}`)} prefetch={false} className="link mb-1 ml-5 inline-block">
          Open run
        </Link>
      )}
    </details>
  );
}
