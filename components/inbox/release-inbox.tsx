import { useMutation } from "@tanstack/react-query";
import { Check, Clock } from "lucide-react";
import dynamic from "next/dynamic";
import Link from "next/link";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { type Release, useReleases } from "../api/use-releases";
import { listWords } from "../blocks/list-words";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";

const AnswerText = dynamic(async () => (await import("../blocks/answer-text")).AnswerText, { ssr: false });

const STATUSES = {
  pending: { tone: "accent", word: "Waiting" },
  released: { tone: "success", word: "Released" },
  declined: { tone: "danger", word: "Declined" },
  withdrawn: { tone: "neutral", word: "Withdrawn" },
} as const;

function describeSource({ kind, name, fields }: Release["sources"][number]): string {
  if (kind === "room") return name === null ? "Another room" : `The room ${name}`;
  return `${fields.length > 0 ? listWords(fields) : "The number of rows"} in ${name ?? ""}`;
}

function Decision({ release }: { release: Release }): ReactNode {
  const { id: releaseId, needsMe, proposer, audience, room } = release;
  const trpc = useTRPC();
  const { me } = useWorkspace();
  const agree = useMutation(trpc.releases.agree.mutationOptions());
  const end = useMutation(trpc.releases.end.mutationOptions());
  return (
    <div className="flex justify-end gap-2">
      <Button pending={end.isPending} onClick={() => end.mutate({ releaseId })}>
        {proposer.id === me.id ? "Withdraw" : "Decline"}
      </Button>
      {needsMe && (
        <ConfirmDialog
          trigger={<Button variant="primary">Agree</Button>}
          title={`Agree to release it in ${room ? `“${room.title}”` : "that room"}?`}
          description={`It becomes ordinary text for everyone who can open the room: ${audience} now, and whoever joins later. Revoking a grant will not take it back.`}
          tone="primary"
          confirmLabel="Agree to release"
          onConfirm={() => agree.mutateAsync({ releaseId })}
        />
      )}
    </div>
  );
}

function ReleaseCard({ release }: { release: Release }): ReactNode {
  const { href } = useWorkspace();
  const { status, proposer, room, markdown, sources, obstacle, createdAt } = release;
  const isPending = status === "pending";
  return (
    <li className="card flex flex-col gap-3 p-4">
      <div className="flex items-start gap-3">
        <Avatar person={proposer} size="lg" />
        <div className="min-w-0 grow">
          <p className="wrap-anywhere">
            <span className="font-medium">{proposer.name}</span> proposed releasing a block in{" "}
            {room ? (
              <Link href={href(`rooms/${room.id}`)} className="link">
                {room.title}
              </Link>
            ) : (
              "a room that you cannot open"
            )}
          </p>
          <RelativeTime value={createdAt} className="text-[13px] text-muted" />
        </div>
        <Badge tone={STATUSES[status].tone}>{STATUSES[status].word}</Badge>
      </div>
      {isPending && (
        <>
          {markdown === null ? (
            <Callout tone="warning">
              You are not cleared for all that it draws on, so you cannot see what would be released. Ask{" "}
              {proposer.name} before you agree.
            </Callout>
          ) : (
            <div
              role="group"
              aria-label="What would be released"
              tabIndex={0}
              className="max-h-80 overflow-auto rounded-lg bg-subtle p-4"
            >
              <AnswerText text={markdown} />
            </div>
          )}
          <ul className="flex flex-col gap-1 text-[13px] text-muted">
            {sources.map((source, at) => (
              <li key={at} className="flex gap-2">
                {source.agreed ? <Check className="mt-0.5 text-success" /> : <Clock className="mt-0.5" />}
                {describeSource(source)}: {source.owner.name} {source.agreed ? "has agreed" : "has yet to agree"}
              </li>
            ))}
          </ul>
          {obstacle && <Callout tone="warning">{obstacle}</Callout>}
          <Decision release={release} />
        </>
      )}
    </li>
  );
}

export function ReleaseInbox(): ReactNode {
  const releases = useReleases();
  if (releases.length === 0) return null;
  // Oldest first, so that a new arrival never slides its button under the pointer.
  const ordered = [
    ...releases.filter(({ status }) => status === "pending").reverse(),
    ...releases.filter(({ status }) => status !== "pending"),
  ];
  return (
    <Section title="Releases">
      <ul className="flex flex-col gap-3">
        {ordered.map((release) => (
          <ReleaseCard key={release.id} release={release} />
        ))}
      </ul>
    </Section>
  );
}
