import { clsx } from "clsx";
import { structuredPatch } from "diff";
import { type ReactNode, useMemo } from "react";
import { type Part, PART_NAMES, type Texts } from "./use-draft";

const MOST_EDITS = 2000;

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

/** Lines that start with "+", "-" or " ". Texts with too little in common are shown as replaced whole. */
function hunksOf(before: string, after: string): { newStart: number; lines: string[] }[] {
  const [old, next] = [linesOf(before), linesOf(after)];
  const marked = (lines: string[], mark: string): string[] => lines.map((line) => `${mark}${line}`);
  const whole = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
  const patch = structuredPatch("", "", whole(old), whole(next), "", "", { context: 2, maxEditLength: MOST_EDITS });
  return patch?.hunks ?? [{ newStart: 1, lines: [...marked(old, "-"), ...marked(next, "+")] }];
}

function Line({ line }: { line: string }): ReactNode {
  const mark = line.charAt(0);
  const Text = mark === "+" ? "ins" : mark === "-" ? "del" : "span";
  return (
    <div className={clsx("flex pr-3", mark === "+" && "bg-success-soft", mark === "-" && "bg-danger-soft")}>
      <span className="w-7 shrink-0 text-center whitespace-pre text-muted select-none">{mark}</span>
      <Text className="min-w-0 whitespace-pre-wrap no-underline wrap-anywhere">{line.slice(1)}</Text>
    </div>
  );
}

export function PolicyDiff({ before, after }: Record<"before" | "after", Texts>): ReactNode {
  const cedar = useMemo(() => hunksOf(before.cedar, after.cedar), [before.cedar, after.cedar]);
  const rules = useMemo(() => hunksOf(before.rules, after.rules), [before.rules, after.rules]);
  const hunks = { cedar, rules };
  const changed = (["cedar", "rules"] satisfies Part[]).filter((part) => hunks[part].length > 0);
  if (changed.length === 0) return <p className="text-muted">No line differs.</p>;
  return changed.map((part) => (
    <div
      key={part}
      role="group"
      aria-label={`Changes to the ${PART_NAMES[part]}`}
      className="card divide-y overflow-hidden"
    >
      {hunks[part].map(({ newStart, lines }) => (
        <div key={newStart}>
          <p className="bg-subtle px-3 py-1.5 text-xs font-medium text-muted">
            {PART_NAMES[part]}, line {newStart}
          </p>
          <div className="py-1 font-mono text-[13px] leading-relaxed">
            {lines.map((line, at) => (
              <Line key={at} line={line} />
            ))}
          </div>
        </div>
      ))}
    </div>
  ));
}
