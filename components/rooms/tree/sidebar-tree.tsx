import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "../../ui/toast";
import { placeToward, refusalOf } from "./places";
import { useRoomCommands } from "./room-commands";
import { RoomRow } from "./room-row";
import { type ListedRoom, useRoomTree } from "./use-room-tree";
import { useTreeDrag } from "./use-tree-drag";
import { useUnfolded } from "./use-unfolded";

export function SidebarTree(): ReactNode {
  const { tree, current } = useRoomTree();
  const { move } = useRoomCommands();
  const { unfolded, setUnfolded } = useUnfolded();
  const drag = useTreeDrag(tree);
  const list = useRef<HTMLUListElement>(null);
  const [focusedId, setFocusedId] = useState<string>();
  const rows = tree.inside(null, ({ id }) => unfolded.has(id));
  const shown = rows.map(({ room }) => room);
  const tabStop = [tree.find(focusedId), current].find((room) => room && shown.includes(room)) ?? shown[0];

  // As one string, so that the path unfolds on arrival or after a move, and can be folded again meanwhile.
  const path = current
    ? tree
        .above(current.id)
        .map(({ id }) => id)
        .join(" ")
    : "";
  useEffect(() => setUnfolded(path ? path.split(" ") : [], true), [path, current?.id, setUnfolded]);
  const shownId = current && shown.includes(current) ? current.id : undefined;
  useEffect(() => {
    list.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }, [shownId]);

  function onKeyDown(event: KeyboardEvent, room: ListedRoom): void {
    if (!(event.target instanceof HTMLAnchorElement) || event.altKey) return;
    if (event.shiftKey && (event.ctrlKey || event.metaKey)) {
      const place = placeToward(tree, room, event.key);
      if (!place) return;
      event.preventDefault();
      const refusal = refusalOf(tree, room, place.parentId);
      if (refusal) return toast.error(refusal);
      // Its row must stay on the page to keep the focus.
      if (place.parentId) setUnfolded([place.parentId], true);
      return move(room, place);
    }
    const focus = (target: ListedRoom | undefined): void =>
      target && list.current?.querySelector<HTMLElement>(`[data-room="${target.id}"]`)?.focus();
    const [firstInside] = tree.childrenOf(room.id);
    const isUnfolded = firstInside && unfolded.has(room.id);
    const steps: Record<string, () => void> = {
      ArrowUp: () => focus(shown[shown.indexOf(room) - 1]),
      ArrowDown: () => focus(shown[shown.indexOf(room) + 1]),
      Home: () => focus(shown[0]),
      End: () => focus(shown.at(-1)),
      ArrowRight: () => (isUnfolded ? focus(firstInside) : setUnfolded([room.id], true)),
      ArrowLeft: () => (isUnfolded ? setUnfolded([room.id], false) : focus(tree.find(room.parentId))),
    };
    const step = steps[event.key];
    if (step) event.preventDefault();
    step?.();
  }

  return (
    <ul ref={list} aria-label="Rooms" className="flex flex-col">
      {rows.map(({ room, level }) => (
        <RoomRow
          key={room.id}
          room={room}
          level={level}
          isCurrent={room === current}
          tabIndex={room === tabStop ? 0 : -1}
          fold={
            tree.childrenOf(room.id).length > 0
              ? { unfolded: unfolded.has(room.id), toggle: () => setUnfolded([room.id], !unfolded.has(room.id)) }
              : undefined
          }
          landing={drag.landing?.target.id === room.id ? drag.landing.side : undefined}
          className={drag.draggedId === room.id ? "opacity-50" : undefined}
          onFocus={() => setFocusedId(room.id)}
          onKeyDown={(event) => onKeyDown(event, room)}
          {...drag.rowProps(room)}
        />
      ))}
      <li aria-hidden className="h-2 shrink-0" {...drag.endProps} />
    </ul>
  );
}
