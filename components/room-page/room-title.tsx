import { useMutation, useQueryClient } from "@tanstack/react-query";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { MAX_TITLE_LENGTH } from "@/lib/editor/room-socket";
import { useTRPC } from "../api/trpc";
import { UNTITLED } from "../workspace/use-new-room";
import type { Room } from "../room-state/room";

const look = "mb-4 text-[28px] leading-tight font-semibold tracking-tight wrap-anywhere sm:text-[32px]";

export function RoomTitle({ room, canEdit }: { room: Room; canEdit: boolean }): ReactNode {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const [draft, setDraft] = useState<string>();
  const rename = useMutation(
    trpc.rooms.rename.mutationOptions({
      async onSuccess(_result, { title }) {
        await queryClient.invalidateQueries(trpc.rooms.pathFilter());
        setDraft((current) => (current?.trim() === title ? undefined : current));
      },
    }),
  );
  if (!canEdit) return <h1 className={look}>{room.title}</h1>;

  const save = (): void => {
    const title = draft?.trim();
    if (title && title !== room.title) rename.mutate({ roomId: room.id, title });
    else setDraft(undefined);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === "Escape") setDraft(undefined);
    if (event.key !== "Enter") return;
    event.preventDefault();
    event.currentTarget.blur();
    event.currentTarget.closest("article")?.querySelector<HTMLElement>("[contenteditable=true]")?.focus();
  };
  const shown = draft ?? (room.title === UNTITLED ? "" : room.title);
  return (
    <div className={`${look} relative`}>
      {/* Names the page for screen readers, and gives the field over it the height of its text. */}
      <h1 className="whitespace-pre-wrap opacity-0">{shown || room.title}</h1>
      <textarea
        aria-label="Title"
        placeholder={room.title}
        autoFocus={room.title === UNTITLED && room.access === "owner"}
        maxLength={MAX_TITLE_LENGTH}
        value={shown}
        onChange={({ target }) => setDraft(target.value.replaceAll("\n", " "))}
        onBlur={save}
        onKeyDown={onKeyDown}
        className="absolute inset-0 size-full resize-none overflow-hidden outline-none placeholder:text-muted"
      />
    </div>
  );
}
