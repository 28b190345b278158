import { ChevronRight, ListFilter } from "lucide-react";
import Link from "next/link";
import { Fragment, type ReactNode, useState } from "react";
import type { Outputs } from "@/server/api/router";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import type { Tone } from "../ui/tone";

type Entry = Outputs["journal"]["list"]["entries"][number];

const times = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

function toneOf(type: string): Tone {
  if (/\.(denied|declined)$/.test(type)) return "danger";
  return /\.(stepped_up|deferred|modified|matched|expired)$|^breaker\./.test(type) ? "warning" : "neutral";
}

function EntryDetails({ entry }: { entry: Entry }): ReactNode {
  const { facts, at, hash, previous, key, signature } = entry;
  const proof = { Time: at, Hash: hash, "Previous hash": previous, "Signing key": key, Signature: signature };
  return (
    <dl className="grid grid-cols-[6.5rem_minmax(0,1fr)] gap-x-3 gap-y-1.5 text-[13px] sm:grid-cols-[8.5rem_minmax(0,1fr)]">
      {facts.map(({ name, value }, index) => (
        <Fragment key={index}>
          <dt className="text-muted">{name}</dt>
          <dd className="wrap-anywhere">{value}</dd>
        </Fragment>
      ))}
      {Object.entries(proof).map(([name, value]) => (
        <Fragment key={name}>
          <dt className="text-muted">{name}</dt>
          <dd className="font-mono text-xs leading-5 break-all">{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

interface Props {
  entry: Entry;
  /** The installation's journal has none. */
  runs?: { href: (runId: string) => string; onOnly: (runId: string) => void };
}

export function EntryRow({ entry, runs }: Props): ReactNode {
  const { seq, at, type, sentence, runId } = entry;
  const [open, setOpen] = useState(false);
  return (
    <li>
      <div className="flex items-start">
        <button
          type="button"
          aria-expanded={open}
          className="group flex min-w-0 grow items-start gap-2 px-3 py-2 text-left -outline-offset-2"
          onClick={() => setOpen(!open)}
        >
          <ChevronRight className={`mt-0.5 text-muted group-hover:text-accent ${open ? "rotate-90" : ""}`} />
          <span className="min-w-0 grow">
            <span className="block wrap-anywhere">{sentence}</span>
            <span className="mt-0.5 flex flex-wrap items-center gap-x-2 text-xs text-muted tabular-nums">
              <Badge tone={toneOf(type)}>{type}</Badge>
              <time dateTime={at}>{times.format(new Date(at))}</time>
              <span>#{seq}</span>
            </span>
          </span>
        </button>
        {runId && runs && (
          <Link
            href={runs.href(runId)}
            prefetch={false}
            className="mt-1.5 mr-2 shrink-0 rounded p-1 text-[13px] text-accent hover:underline"
          >
            Open run
          </Link>
        )}
      </div>
      {open && (
        <div className="flex flex-col items-start gap-3 bg-subtle px-3 py-3 sm:pl-9">
          <EntryDetails entry={entry} />
          {runId && runs && (
            <Button size="sm" icon={ListFilter} onClick={() => runs.onOnly(runId)}>
              Show only this run
            </Button>
          )}
        </div>
      )}
    </li>
  );
}
