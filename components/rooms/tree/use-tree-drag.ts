import { type ComponentProps, type DragEvent, useEffect, useEffectEvent, useState } from "react";
import type { RoomTree } from "@/lib/room-tree";
import { type Place, placeAt, refusalOf, type Side } from "./places";
import { useRoomCommands } from "./room-commands";
import type { ListedRoom } from "./use-room-tree";
import { useUnfolded } from "./use-unfolded";

const UNFOLD_AFTER_MS = 700;

interface Landing {
  target: ListedRoom;
  side: Side;
}

type DropProps = Pick<ComponentProps<"li">, "onDragEnter" | "onDragOver" | "onDragLeave" | "onDrop">;

interface TreeDrag {
  draggedId: string | undefined;
  landing: Landing | undefined;
  rowProps: (room: ListedRoom) => ComponentProps<"li">;
  /** For the gap below the last row, which stands for the end of the top level. */
  endProps: DropProps;
}

/** A row's upper and lower quarters put a room beside it, and its middle puts the room inside. */
export function useTreeDrag(tree: RoomTree<ListedRoom>): TreeDrag {
  const { move } = useRoomCommands();
  const { unfolded, setUnfolded } = useUnfolded();
  const [draggedId, setDraggedId] = useState<string>();
  const [landing, setLanding] = useState<Landing>();
  const dragged = tree.find(draggedId);
  const end = (): void => {
    setDraggedId(undefined);
    setLanding(undefined);
  };

  const hoveredId = landing?.side === "inside" ? landing.target.id : undefined;
  const unfold = useEffectEvent((id: string) => setUnfolded([id], true));
  useEffect(() => {
    const timer = hoveredId ? setTimeout(() => unfold(hoveredId), UNFOLD_AFTER_MS) : undefined;
    return () => clearTimeout(timer);
  }, [hoveredId]);

  function landingOn(target: ListedRoom, { clientY, currentTarget }: DragEvent): Landing {
    const { top, height } = currentTarget.getBoundingClientRect();
    const share = (clientY - top) / height;
    if (share < 0.75) return { target, side: share < 0.25 ? "before" : "inside" };
    const [firstInside] = unfolded.has(target.id) ? tree.childrenOf(target.id) : [];
    return firstInside ? { target: firstInside, side: "before" } : { target, side: "after" };
  }

  function dropProps(aim: (event: DragEvent) => Landing | undefined): DropProps {
    const placeOf = (aimed: Landing | undefined): Place | undefined => {
      if (!dragged || !aimed || aimed.target.id === dragged.id) return undefined;
      const place = placeAt(tree, aimed.target, aimed.side);
      return refusalOf(tree, dragged, place.parentId) ? undefined : place;
    };
    const onDragOver = (event: DragEvent): void => {
      const aimed = aim(event);
      if (!placeOf(aimed)) return setLanding(undefined);
      event.preventDefault();
      event.dataTransfer.dropEffect = "move";
      if (aimed?.target !== landing?.target || aimed?.side !== landing?.side) setLanding(aimed);
    };
    return {
      onDragEnter: onDragOver,
      onDragOver,
      onDragLeave({ currentTarget, relatedTarget }) {
        if (!(relatedTarget instanceof Node && currentTarget.parentElement?.contains(relatedTarget)))
          setLanding(undefined);
      },
      onDrop(event) {
        event.preventDefault();
        const place = placeOf(aim(event));
        if (dragged && place) move(dragged, place);
        end();
      },
    };
  }

  return {
    draggedId,
    landing,
    rowProps: (room) => ({
      ...dropProps((event) => landingOn(room, event)),
      // What is dragged is the row's link, so that it can also be dropped into a document.
      onDragStart({ dataTransfer }) {
        if (!room.canManage) return;
        dataTransfer.effectAllowed = "all";
        setDraggedId(room.id);
      },
      onDragEnd: end,
    }),
    endProps: dropProps(() => {
      const target = tree.childrenOf(null).at(-1);
      return target && { target, side: "after" };
    }),
  };
}
