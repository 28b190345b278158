import { skipToken, useMutation, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { RotateCcw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { BODY_FIELD } from "@/lib/editor/schema";
import { readTree, type Tree } from "@/lib/editor/tree";
import type { AuthorView } from "@/lib/history/version-view";
import { useTRPCClient } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { Loaded } from "../ui/loaded";
import { Tabs } from "../ui/tabs";
import { Authors } from "./authors";
import { ComparedText } from "./compared-text";

export interface Opened {
  /** Without one, the text as it is now. */
  number?: number;
  /** The version before it, if any is kept. */
  previous?: number;
  at: string;
  authors: AuthorView[];
}

/** A version never changes, and is not held after its dialog closes. */
function useVersion(roomId: string, version: number | undefined): UseQueryResult<Tree[]> {
  const client = useTRPCClient();
  const read = async (number: number): Promise<Tree[]> =>
    JSON.parse((await client.history.read.query({ roomId, version: number })).json) as Tree[];
  return useQuery({
    queryKey: ["version", roomId, version],
    queryFn: version === undefined ? skipToken : () => read(version),
    staleTime: Infinity,
    gcTime: 0,
  });
}

function Comparisons({
  opened: { number, previous },
  text,
  now,
}: {
  opened: Opened;
  text: Tree[];
  now: Tree[];
}): ReactNode {
  const earlier = useVersion(useRoom().room.id, previous);
  const changes = {
    value: "changes",
    label: "Changes",
    content: <Loaded query={earlier}>{(before) => <ComparedText before={before} after={text} />}</Loaded>,
  };
  const alone = { value: "text", label: "Text", content: <ComparedText after={text} /> };
  const againstNow = {
    value: "now",
    label: "What restoring changes",
    content: <ComparedText before={now} after={text} />,
  };
  return <Tabs label="Show" tabs={[...(previous ? [changes] : []), alone, ...(number ? [againstNow] : [])]} />;
}

export function VersionDialog({ opened, onClose }: { opened: Opened; onClose: () => void }): ReactNode {
  const { room, session } = useRoom();
  const client = useTRPCClient();
  const { number, at, authors } = opened;
  const [now] = useState(() => readTree(session.provider.document.getXmlFragment(BODY_FIELD)));
  const stored = useVersion(room.id, number);
  const restoreTo = async (version: number): Promise<number | null> => {
    // What was typed here must be in the version that is kept first.
    await session.whenSaved();
    return (await client.history.restore.mutate({ roomId: room.id, version })).previous;
  };
  const restore = useMutation({
    mutationFn: restoreTo,
    onSuccess(previous, version) {
      onClose();
      if (previous === null) return void toast("The room has that text already.");
      const onClick = (): void =>
        void restoreTo(previous).catch((error: unknown) => toast.error((error as Error).message));
      toast(`Version ${version} was restored.`, { action: { label: "Undo", onClick }, duration: 10_000 });
    },
  });
  return (
    <Dialog
      open
      size="xl"
      title={number ? `Version ${number}` : "Latest edits"}
      description={
        <span className="flex flex-wrap items-center gap-x-4 gap-y-1">
          {new Date(at).toLocaleString(undefined, { dateStyle: "long", timeStyle: "short" })}
          <Authors authors={authors} />
        </span>
      }
      onOpenChange={onClose}
    >
      {number ? (
        <Loaded query={stored}>{(text) => <Comparisons opened={opened} text={text} now={now} />}</Loaded>
      ) : (
        <Comparisons opened={opened} text={now} now={now} />
      )}
      <DialogActions closeLabel="Done">
        {number && (
          <Button variant="primary" icon={RotateCcw} pending={restore.isPending} onClick={() => restore.mutate(number)}>
            Restore this version
          </Button>
        )}
      </DialogActions>
    </Dialog>
  );
}
