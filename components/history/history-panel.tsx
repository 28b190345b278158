import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { Fragment, type ReactNode, useState } from "react";
import { versionNote, type VersionView } from "@/lib/history/version-view";
import { useTRPC } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Loaded } from "../ui/loaded";
import { Authors } from "./authors";
import { type Opened, VersionDialog } from "./version-dialog";

const dayOf = (at: string): string => new Date(at).toLocaleDateString(undefined, { dateStyle: "full" });
const timeOf = (at: string): string => new Date(at).toLocaleTimeString(undefined, { timeStyle: "short" });

function Entry({
  title,
  note,
  opened,
  onOpen,
}: {
  title: string;
  note: string;
  opened: Opened;
  onOpen: (opened: Opened) => void;
}): ReactNode {
  return (
    <button
      type="button"
      className="flex w-full flex-col gap-1 rounded-md px-2 py-2 text-left hover:bg-hover"
      onClick={() => onOpen(opened)}
    >
      <span className="flex w-full items-baseline gap-2">
        <span className="font-medium whitespace-nowrap">{title}</span>{" "}
        <span className="grow text-[13px] text-muted">{note}</span>{" "}
        {opened.number && (
          <time dateTime={opened.at} className="text-[13px] whitespace-nowrap text-muted">
            {timeOf(opened.at)}
          </time>
        )}
      </span>{" "}
      <Authors authors={opened.authors} />
    </button>
  );
}

function Versions({
  versions,
  next,
  onOpen,
}: {
  versions: VersionView[];
  next?: number;
  onOpen: (opened: Opened) => void;
}): ReactNode {
  return versions.map((version, index) => {
    const newer = versions[index - 1];
    const opened = { ...version, previous: versions[index + 1]?.number ?? next };
    return (
      <Fragment key={version.number}>
        {(!newer || dayOf(newer.at) !== dayOf(version.at)) && (
          <h3 className="px-2 pt-3 pb-1 text-xs font-medium text-muted">{dayOf(version.at)}</h3>
        )}
        <Entry title={`Version ${version.number}`} note={versionNote(version)} opened={opened} onOpen={onOpen} />
      </Fragment>
    );
  });
}

export function HistoryPanel(): ReactNode {
  const { room, editor } = useRoom();
  const trpc = useTRPC();
  const [opened, setOpened] = useState<Opened>();
  const history = useInfiniteQuery(
    trpc.history.list.infiniteQueryOptions({ roomId: room.id }, { getNextPageParam: ({ next }) => next }),
  );
  const clear = useMutation(trpc.history.clear.mutationOptions());
  return (
    <>
      <div className="min-h-0 grow overflow-y-auto p-2">
        <Loaded query={history}>
          {({ pages }) => {
            const versions = pages.flatMap((page) => page.versions);
            const [recent, next] = [pages[0]?.recent, pages.at(-1)?.next ?? undefined];
            const latest = recent && { ...recent, previous: versions[0]?.number };
            return (
              <>
                {latest && <Entry title="Latest edits" note="Not yet a version" opened={latest} onOpen={setOpened} />}
                <Versions versions={versions} next={next} onOpen={setOpened} />
                {next && (
                  <Button
                    size="sm"
                    className="m-2"
                    pending={history.isFetchingNextPage}
                    onClick={() => void history.fetchNextPage()}
                  >
                    Show older versions
                  </Button>
                )}
              </>
            );
          }}
        </Loaded>
      </div>
      <div className="flex items-center gap-3 border-t py-2 pr-2 pl-4 text-xs text-muted">
        <p className="grow">Only editors see this history.</p>
        {room.access === "owner" && (
          <ConfirmDialog
            trigger={
              <Button size="sm" variant="ghost">
                Clear history
              </Button>
            }
            title={`Clear the history of “${room.title}”?`}
            description="Every earlier version is deleted for good, with any text that only they hold. The room stays as it is."
            confirmLabel="Clear history"
            onConfirm={() => clear.mutateAsync({ roomId: room.id })}
          />
        )}
      </div>
      {opened && editor && <VersionDialog opened={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
