"use client";

import { useQuery } from "@tanstack/react-query";
import { ArrowRight } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { describeCauses, describeDryRun, describeOutcome } from "@/lib/policy/describe-dry-run";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { RelativeTime } from "../ui/relative-time";
import { type Tone, tones } from "../ui/tone";
import { useWorkspace } from "../workspace/workspace-context";
import type { Texts } from "./use-draft";

type Change = Outputs["policy"]["dryRun"]["changes"][number];
type Outcome = Change["after"];

const SHOWN_AT_ONCE = 25;

const TONES: Record<Outcome["decision"], Tone> = {
  allow: "success",
  modify: "accent",
  defer: "warning",
  step_up: "warning",
  deny: "danger",
  kill: "danger",
};

/** Not a `Badge`, which would cut long terms short. */
function Verdict({ outcome }: { outcome: Outcome }): ReactNode {
  return (
    <span className={`rounded px-1.5 py-0.5 text-xs font-medium ${tones[TONES[outcome.decision]]}`}>
      {describeOutcome(outcome)}
    </span>
  );
}

function ChangeRow({ summary, runId, agent, person, at, before, after }: Change): ReactNode {
  const { href } = useWorkspace();
  return (
    <li className="flex flex-col gap-1.5 px-4 py-3 wrap-anywhere">
      <Link href={href(`runs/${runId}`)} prefetch={false} className="self-start rounded-xs font-medium hover:underline">
        {summary}
      </Link>
      <p className="flex flex-wrap items-center gap-1.5">
        <Verdict outcome={before} />
        <ArrowRight role="img" aria-label="becomes" className="text-muted" />
        <Verdict outcome={after} />
      </p>
      <div className="text-[13px]">
        {describeCauses(after).map((cause) => (
          <p key={cause}>{cause}</p>
        ))}
        <p className="text-muted">
          {agent} for {person}, <RelativeTime value={at} />
        </p>
      </div>
    </li>
  );
}

export function DryRunResults({ texts }: { texts: Texts }): ReactNode {
  const options = { gcTime: 0, trpc: { context: { alone: true } } };
  const dryRun = useQuery(useTRPC().policy.dryRun.queryOptions(texts, options));
  const [shown, setShown] = useState(SHOWN_AT_ONCE);
  return (
    <Loaded query={dryRun}>
      {(result) => {
        const [verdict, basis] = describeDryRun(result);
        return (
          <>
            <Callout tone={result.changes.length + result.unreached > 0 ? "warning" : "neutral"} title={verdict}>
              {basis}
            </Callout>
            {result.changes.length > 0 && (
              <List>
                {result.changes.slice(0, shown).map((change) => (
                  <ChangeRow key={`${change.runId} ${change.step}`} {...change} />
                ))}
              </List>
            )}
            {result.changes.length > shown && (
              <Button className="self-center" onClick={() => setShown(shown + SHOWN_AT_ONCE)}>
                Show more
              </Button>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
