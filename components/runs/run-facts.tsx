import Link from "next/link";
import type { ReactNode } from "react";
import type { RunStatus } from "@/lib/blocks/block-content";
import { Badge } from "../ui/badge";
import { Fact, Facts } from "../ui/facts";
import type { Tone } from "../ui/tone";
import { useWorkspace } from "../workspace/workspace-context";
import type { RunRecord } from "./use-run-record";

const STATUSES: Record<RunStatus, [Tone, string]> = {
  queued: ["accent", "Queued"],
  running: ["accent", "Running"],
  waiting: ["accent", "Waiting"],
  succeeded: ["success", "Succeeded"],
  failed: ["danger", "Failed"],
  timed_out: ["danger", "Timed out"],
  cancelled: ["neutral", "Cancelled"],
};
const times = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

export function RunFacts({
  run: { agent, person, status, startedAt, endedAt, content },
}: {
  run: RunRecord;
}): ReactNode {
  const { href } = useWorkspace();
  const [tone, word]: [Tone, string] = status ? STATUSES[status] : ["accent", "Not ended"];
  return (
    <Facts>
      <Fact name="Status">
        <Badge tone={tone}>{word}</Badge> {content?.error}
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
    </Facts>
  );
}
