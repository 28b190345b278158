"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Copy, CopyPlus, FilePlus, FolderInput, Link2, Star, StarOff, Trash2 } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { createContext, type ReactNode, useContext, useState } from "react";
import { allows } from "@/lib/room-roles";
import { countRooms } from "@/lib/room-tree";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import type { Command } from "../../workspace/command";
import { useNewRoom } from "../../workspace/use-new-room";
import { useWorkspace } from "../../workspace/workspace-context";
import { copyText } from "../../ui/copy-text";
import { toast } from "../../ui/toast";
import { type Place, placeAt } from "./places";
import { type ListedRoom, useRoomTree } from "./use-room-tree";
import { useUnfolded } from "./use-unfolded";

const MoveDialog = dynamic(async () => (await import("./move-dialog")).MoveDialog, { ssr: false });

const UNDO_MS = 10_000;

/** The open room's way to wait for its edits, so that a copy has them and the trash cuts none off. */
export const waitForEdits = new Map<string, () => Promise<void>>();

type Name = "star" | "newInside" | "copyLink" | "duplicate" | "duplicateAll" | "move" | "trash";

interface RoomCommands {
  /** Those that this person may use on that room, for its menus and the palette. */
  commandsFor: (room: ListedRoom) => Partial<Record<Name, Command>>;
  move: (room: ListedRoom, place: Place) => void;
}

const Context = createContext<RoomCommands | undefined>(undefined);

export function RoomCommandsProvider({ children }: { children: ReactNode }): ReactNode {
  const [trpc, { rooms }, queryClient, router] = [useTRPC(), useTRPCClient(), useQueryClient(), useRouter()];
  const { href } = useWorkspace();
  const { tree, current } = useRoomTree();
  const { setUnfolded } = useUnfolded();
  const { createInside } = useNewRoom();
  const [movingId, setMovingId] = useState<string>();
  const moving = tree.find(movingId);
  const { mutate: perform } = useMutation({
    mutationFn: (work: () => Promise<unknown>) => work(),
    onSettled: () => queryClient.invalidateQueries(trpc.rooms.pathFilter()),
  });
  const open = (id: string): void => router.push(href(`rooms/${id}`));
  const offerUndo = (message: string, description: string | undefined, undo: () => Promise<unknown>): void =>
    toast(message, { description, duration: UNDO_MS, action: { label: "Undo", onClick: () => perform(undo) } });

  async function move(room: ListedRoom, place: Place): Promise<void> {
    const from = placeAt(tree, room, "after");
    await rooms.move.mutate({ roomId: room.id, ...place });
    if (place.parentId === room.parentId) return;
    const parent = tree.find(place.parentId);
    if (parent)
      setUnfolded(
        [...tree.above(parent.id), parent].map(({ id }) => id),
        true,
      );
    offerUndo(
      `Moved “${room.title}” to ${parent ? `“${parent.title}”` : "the top level"}`,
      "Its sharing has not changed.",
      () => rooms.move.mutate({ roomId: room.id, ...from }),
    );
  }

  async function copyLink({ id }: ListedRoom): Promise<void> {
    const link = location.origin + href(`rooms/${id}`);
    toast((await copyText(link)) ? "Link copied" : `This browser would not copy the link: ${link}`);
  }

  async function duplicate({ id: roomId }: ListedRoom, inside: boolean): Promise<void> {
    await waitForEdits.get(current?.id ?? "")?.();
    open((await rooms.duplicate.mutate({ roomId, inside })).id);
    toast("Duplicated", { description: "The copy is private until you share it." });
  }

  async function trash({ id: roomId, title }: ListedRoom): Promise<void> {
    const shown = current && [...tree.above(current.id), current].some(({ id }) => id === roomId) ? current : undefined;
    await waitForEdits.get(shown?.id ?? "")?.();
    const { trashed, left } = await rooms.trash.mutate({ roomId });
    if (shown && allows(shown.access, "editor")) router.replace(href());
    const notes = [
      trashed > 1 ? `With ${countRooms(trashed - 1)} inside it.` : [],
      left > 0 ? `Left out ${countRooms(left)} that you cannot edit.` : [],
    ];
    offerUndo(`Put “${title}” in the trash`, notes.flat().join(" "), async () => {
      await rooms.restore.mutate({ roomId });
      if (shown) open(shown.id);
    });
  }

  const commandsFor: RoomCommands["commandsFor"] = (room) => ({
    star: {
      ...(room.starredAt ? { label: "Remove the star", icon: StarOff } : { label: "Star", icon: Star }),
      run: () => perform(() => rooms.star.mutate({ roomId: room.id, starred: !room.starredAt })),
    },
    ...(allows(room.access, "editor") && {
      newInside: { label: "New room inside", icon: FilePlus, run: () => createInside(room.id) },
    }),
    copyLink: { label: "Copy link", icon: Link2, run: () => void copyLink(room) },
    duplicate: { label: "Duplicate", icon: Copy, run: () => perform(() => duplicate(room, false)) },
    ...(tree.childrenOf(room.id).length > 0 && {
      duplicateAll: {
        label: "Duplicate with the rooms inside",
        icon: CopyPlus,
        run: () => perform(() => duplicate(room, true)),
      },
    }),
    ...(room.canManage && {
      move: { label: "Move to…", icon: FolderInput, run: () => setMovingId(room.id) },
      trash: { label: "Put in the trash", icon: Trash2, run: () => perform(() => trash(room)) },
    }),
  });
  const commands: RoomCommands = { commandsFor, move: (room, place) => perform(() => move(room, place)) };

  return (
    <Context value={commands}>
      {children}
      {moving && (
        <MoveDialog
          room={moving}
          onMove={(parentId) => commands.move(moving, { parentId })}
          onClose={() => setMovingId(undefined)}
        />
      )}
    </Context>
  );
}

export function useRoomCommands(): RoomCommands {
  const commands = useContext(Context);
  if (!commands) throw new Error("useRoomCommands works only on a workspace's pages.");
  return commands;
}
