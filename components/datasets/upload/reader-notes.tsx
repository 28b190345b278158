import { CircleHelp } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ImportOptions, ImportQuestion, TablePreview } from "@/lib/data/table-preview";
import { Callout } from "../../ui/callout";

/** The reader's questions, and what it assumed or set aside. An answered question stays, so the answer can change. */
export function ReaderNotes({
  preview,
  options,
  onAnswer,
}: {
  preview: TablePreview;
  options: ImportOptions;
  onAnswer: (option: ImportQuestion["option"], value: string) => void;
}): ReactNode {
  const [answered, setAnswered] = useState<ImportQuestion[]>([]);
  const questions = [...new Map([...answered, ...preview.questions].map((each) => [each.option, each])).values()].sort(
    (a, b) => a.option.localeCompare(b.option),
  );
  const warnings = preview.warnings.filter((warning) => !preview.questions.some(({ text }) => text === warning));
  return (
    <>
      {questions.map((question) => (
        <Callout key={question.option} tone={options[question.option] ? "neutral" : "warning"} icon={CircleHelp}>
          <fieldset>
            <legend>{question.text}</legend>
            <div className="mt-2 flex flex-col gap-1.5">
              {question.choices.map(({ value, label }) => (
                <label key={value} className="flex cursor-pointer gap-2">
                  <input
                    type="radio"
                    name={question.option}
                    className="mt-0.5 size-4 shrink-0 accent-accent-solid"
                    checked={options[question.option] === value}
                    onChange={() => {
                      setAnswered([...answered, question]);
                      onAnswer(question.option, value);
                    }}
                  />
                  {label}
                </label>
              ))}
            </div>
          </fieldset>
        </Callout>
      ))}
      {warnings.length > 0 && (
        <Callout title="Worth checking">
          <ul className="mt-1 list-disc space-y-1 pl-4">
            {warnings.map((warning, at) => (
              <li key={at}>{warning}</li>
            ))}
          </ul>
        </Callout>
      )}
    </>
  );
}
