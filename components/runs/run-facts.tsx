import Link from "next/link";
import type { ReactNode } from "react";
import { describeCost } from "@/lib/usage/money";
import { Fact, Facts } from "../ui/facts";
import { useWorkspace } from "../workspace/workspace-context";
import { StatusBadge } from "./status-badge";
import type { RunRecord } from "./use-run-record";

const times = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

export function RunFacts({
  run: { agent, person, status, startedAt, endedAt, content },
}: {
  run: RunRecord;
}): ReactNode {
  const { href } = useWorkspace();
  return (
    <Facts>
      <Fact name="Status">
        <StatusBadge status={status} /> {content?.error}
      </Fact>
      <Fact name="Agent">
        @{agent}
        {content?.provider && ` (${content.provider})`}, for {person.name}
      </Fact>
      {content && (
        <>
          <Fact name="Room">
            <Link href={href(`rooms/${content.room.id}`)} className="link">
              {content.room.title}
            </Link>
          </Fact>
          <Fact name="Asked">
            <p dir="auto" className="whitespace-pre-wrap">
              {content.question}
            </p>
          </Fact>
        </>
      )}
      <Fact name="Started">
        <time dateTime={startedAt}>{times.format(new Date(startedAt))}</time>
      </Fact>
      {endedAt && (
        <Fact name="Ended">
          <time dateTime={endedAt}>{times.format(new Date(endedAt))}</time>
        </Fact>
      )}
      {content && (
        <Fact name="Tokens">
          {content.provider
            ? `${content.tokens.input.toLocaleString("en")} read, ${content.tokens.output.toLocaleString("en")} written`
            : "None: it is not a language model"}
        </Fact>
      )}
      {content?.provider && <Fact name="Cost">{describeCost(content)}</Fact>}
    </Facts>
  );
}
