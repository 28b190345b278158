import { useMutation, useQuery } from "@tanstack/react-query";
import { LockOpen } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { toast } from "sonner";
import type { OpenBlock } from "@/lib/blocks/block-view";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useReleases } from "../api/use-releases";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog } from "../ui/dialog";
import { Fact, Facts } from "../ui/facts";
import { FormError } from "../ui/form";
import { Loaded } from "../ui/loaded";
import { describeProvider } from "./describe-provider";
import { listWords } from "./list-words";

function Origins({ block: { id: blockId, byline } }: { block: OpenBlock }): ReactNode {
  const trpc = useTRPC();
  const { href } = useWorkspace();
  const query = useQuery(trpc.blocks.origins.queryOptions({ blockId }, { gcTime: 0 }));
  const readers = useQuery(trpc.blocks.readers.queryOptions({ blockId })).data?.readers;
  return (
    <Loaded query={query}>
      {({ queries, slices, rooms }) => (
        <Facts>
          <Fact name="Agent">
            @{byline.agent} for {byline.personName} · {describeProvider(byline.provider)}
          </Fact>
          {queries.length > 0 && (
            <Fact name="Queries">
              {queries.map((words, at) => (
                <p key={at} className="not-first:mt-1">
                  {words}
                </p>
              ))}
            </Fact>
          )}
          {slices.length > 0 && (
            <Fact name="Data">
              {slices.map(({ dataset, owner, fields, rows }, at) => (
                <p key={at} className="not-first:mt-1">
                  <span className="font-medium">{fields.length > 0 ? listWords(fields) : "The number of rows"}</span> in{" "}
                  {dataset}, over {rows} <span className="text-muted">· owned by {owner}</span>
                </p>
              ))}
            </Fact>
          )}
          {rooms.length > 0 && (
            <Fact name="Rooms">
              {rooms.map(({ id, title }) => (
                <Link key={id} href={href(`rooms/${id}`)} className="link block w-fit">
                  {title}
                </Link>
              ))}
            </Fact>
          )}
          {readers && <Fact name="Seen by">{listWords(["You", ...readers.map(({ name }) => name)])}</Fact>}
        </Facts>
      )}
    </Loaded>
  );
}

function ReleaseOffer({ block: { id: blockId, sources } }: { block: OpenBlock }): ReactNode {
  const pending = useReleases().find((each) => each.blockId === blockId && each.status === "pending" && !each.obstacle);
  const propose = useMutation(
    useTRPC().releases.propose.mutationOptions({
      ...showsOwnError,
      onSuccess: ({ status }) =>
        void toast.success(status === "released" ? "Released to the room" : "Proposed to the owners of its sources"),
    }),
  );
  if (sources.some(({ fields }) => fields.some(({ locked }) => locked)))
    return <Callout>It draws on a locked field, so it cannot be released.</Callout>;
  if (pending) {
    const owners = new Set(pending.sources.filter(({ agreed }) => !agreed).map(({ owner }) => owner.name));
    return (
      <Callout tone="accent">Its release is proposed, and waits for {listWords([...owners])} in the inbox.</Callout>
    );
  }
  return (
    <ConfirmDialog
      trigger={
        <Button icon={LockOpen} className="self-end">
          Release to the room…
        </Button>
      }
      title="Propose releasing this block?"
      description="Once the owner of each source agrees, its text and table become ordinary text for everyone who can open this room, now or later. For sources that you own, this is your agreement."
      tone="primary"
      confirmLabel="Propose release"
      onConfirm={() => propose.mutateAsync({ blockId })}
    >
      <FormError error={propose.error} />
    </ConfirmDialog>
  );
}

export function SourcesDialog({
  block,
  mayRelease,
  onClose,
}: {
  block: OpenBlock;
  mayRelease: boolean;
  onClose: () => void;
}): ReactNode {
  return (
    <Dialog
      open
      size="lg"
      title="Sources"
      description="Only those who are cleared for all of these see this block."
      onOpenChange={onClose}
    >
      <Origins block={block} />
      {mayRelease && <ReleaseOffer block={block} />}
    </Dialog>
  );
}
