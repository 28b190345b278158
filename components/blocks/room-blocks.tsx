import { useSubscription } from "@trpc/tanstack-react-query";
import { createContext, type ReactNode, useContext, useMemo, useState } from "react";
import type { BlockView } from "@/lib/blocks/block-view";
import { useTRPC } from "../api/trpc";
import { useResubscribe } from "../api/use-resubscribe";

interface Blocks {
  /** Undefined until the server's first word. */
  views: ReadonlyMap<string, BlockView> | undefined;
  canEdit: boolean;
}

const BlocksContext = createContext<Blocks>({ views: undefined, canEdit: false });

/** One subscription gives all of a room's blocks, as this reader may see them. */
export function RoomBlocks({
  roomId,
  canEdit,
  children,
}: {
  roomId: string;
  canEdit: boolean;
  children: ReactNode;
}): ReactNode {
  const [views, setViews] = useState<Blocks["views"]>();
  const onData = (changed: BlockView[]): void =>
    setViews((known = new Map()) => new Map([...known, ...changed.map((view) => [view.id, view] as const)]));
  useResubscribe(useSubscription(useTRPC().blocks.watch.subscriptionOptions({ roomId }, { onData })));
  const blocks = useMemo(() => ({ views, canEdit }), [views, canEdit]);
  return <BlocksContext value={blocks}>{children}</BlocksContext>;
}

export function useRoomBlocks(): Blocks {
  return useContext(BlocksContext);
}
