"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { FileText, RotateCcw, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { countRooms } from "@/lib/room-tree";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { IconButton } from "../ui/icon-button";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { DeleteDialog } from "./delete-dialog";

type Entry = Outputs["rooms"]["listTrash"][number];

function TrashRow({ entry, onDelete }: { entry: Entry; onDelete: () => void }): ReactNode {
  const [trpc, queryClient, router] = [useTRPC(), useQueryClient(), useRouter()];
  const { href, me } = useWorkspace();
  const { id, title, inside, trashedBy } = entry;
  const restore = useMutation(
    trpc.rooms.restore.mutationOptions({
      onSuccess() {
        toast(`Restored “${title}”`, { action: { label: "Open", onClick: () => router.push(href(`rooms/${id}`)) } });
        return queryClient.invalidateQueries(trpc.rooms.pathFilter());
      },
    }),
  );
  return (
    <ListRow
      leading={<FileText className="text-muted max-sm:hidden" />}
      title={title}
      detail={
        <>
          Put here {trashedBy && `by ${trashedBy.id === me.id ? "you" : trashedBy.name} `}
          <RelativeTime value={entry.trashedAt} />
          {inside.length > 0 && (
            <span className="line-clamp-2">
              With {countRooms(inside.length)} inside: {inside.map((room) => room.title).join(", ")}
            </span>
          )}
        </>
      }
    >
      <Button size="sm" icon={RotateCcw} pending={restore.isPending} onClick={() => restore.mutate({ roomId: id })}>
        Restore
      </Button>
      <IconButton icon={Trash2} label="Delete for good" className={entry.isOwn ? "" : "invisible"} onClick={onDelete} />
    </ListRow>
  );
}

export function TrashPage(): ReactNode {
  const trash = useQuery(useTRPC().rooms.listTrash.queryOptions());
  const [doomed, setDoomed] = useState<Entry[]>();
  const own = trash.data?.filter(({ isOwn }) => isOwn) ?? [];
  return (
    <Page>
      <PageHeader
        title="Trash"
        description="Nobody can open these rooms. They stay here until they are restored, or their owner deletes them for good."
        actions={own.length > 1 && <Button onClick={() => setDoomed(own)}>Empty the trash</Button>}
      />
      <Loaded query={trash}>
        {(entries) =>
          entries.length === 0 ? (
            <EmptyState icon={Trash2} title="The trash is empty">
              Put a room here from its menu. It can be restored with its text, comments and sharing.
            </EmptyState>
          ) : (
            <List>
              {entries.map((entry) => (
                <TrashRow key={entry.id} entry={entry} onDelete={() => setDoomed([entry])} />
              ))}
            </List>
          )
        }
      </Loaded>
      {doomed && <DeleteDialog entries={doomed} onClose={() => setDoomed(undefined)} />}
    </Page>
  );
}
