import { CircleAlert, CircleCheck, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { Badge } from "../../ui/badge";

type Check = Outputs["health"]["read"]["checks"][number];

export const statusLooks = {
  ok: { tone: "success", icon: CircleCheck, word: "OK" },
  warning: { tone: "warning", icon: TriangleAlert, word: "Warning" },
  problem: { tone: "danger", icon: CircleAlert, word: "Problem" },
} as const;

/** Remedies mark commands with backticks, as a terminal shows them. */
function withCode(text: string): ReactNode {
  return text.split("`").map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part));
}

function CheckFact({ name, value }: Check["facts"][number]): ReactNode {
  const isList = typeof value !== "string";
  return (
    <div className={isList ? "min-w-0 basis-full" : "min-w-0"}>
      <dt className="text-muted">{name}</dt>
      <dd className="tabular-nums">
        {isList ? (
          <ul className="list-disc pl-4">
            {value.map((item) => (
              <li key={item}>{item}</li>
            ))}
          </ul>
        ) : (
          value
        )}
      </dd>
    </div>
  );
}

export function CheckRow({ title, status, summary, remedy, facts }: Check): ReactNode {
  const { tone, icon, word } = statusLooks[status];
  return (
    <li aria-label={title} className="grid gap-x-6 gap-y-2 px-4 py-3.5 md:grid-cols-[15rem_minmax(0,1fr)]">
      <div className="flex items-center justify-between gap-3 self-start">
        <h3 className="font-medium">{title}</h3>
        <Badge tone={tone} icon={icon}>
          {word}
        </Badge>
      </div>
      <div className="flex min-w-0 flex-col gap-2 wrap-anywhere">
        <p>{summary}</p>
        {remedy && (
          <p className="rounded-md bg-subtle px-3 py-2">
            <span className="font-medium">Remedy: </span>
            {withCode(remedy)}
          </p>
        )}
        {facts.length > 0 && (
          <dl className="flex flex-wrap gap-x-8 gap-y-2 text-[13px]">
            {facts.map((fact) => (
              <CheckFact key={fact.name} {...fact} />
            ))}
          </dl>
        )}
      </div>
    </li>
  );
}
