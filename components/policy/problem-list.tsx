import { CircleAlert, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Findings, Problem } from "./code-editor";
import { type Part, PART_NAMES } from "./use-draft";

interface Props {
  findings: Record<Part, Findings>;
  onJump: (part: Part, problem: Problem) => void;
}

export function ProblemList({ findings, onJump }: Props): ReactNode {
  const problems = (["errors", "warnings"] as const).flatMap((kind) =>
    (["cedar", "rules"] as const).flatMap((part) => findings[part][kind].map((problem) => ({ kind, part, problem }))),
  );
  if (problems.length === 0) return null;
  return (
    <ul aria-label="Problems" className="max-h-24 overflow-y-auto">
      {problems.map(({ kind, part, problem }, at) => (
        <li key={at}>
          <button
            type="button"
            className="flex w-full gap-2 rounded-md px-2 py-1 text-left text-[13px] -outline-offset-2 hover:bg-hover"
            onClick={() => onJump(part, problem)}
          >
            {kind === "errors" ? (
              <CircleAlert role="img" aria-label="Error" className="mt-px text-danger" />
            ) : (
              <TriangleAlert role="img" aria-label="Warning" className="mt-px text-warning" />
            )}
            <span className="min-w-0 wrap-anywhere">
              <span className="font-medium">
                {PART_NAMES[part]}, line {problem.line}, column {problem.column}:
              </span>{" "}
              {problem.message}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
