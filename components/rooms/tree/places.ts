import { allows, type RoomAccess } from "@/lib/room-roles";
import { obstacleToMove, type PlacedRoom, type RoomTree } from "@/lib/room-tree";

type Tree = RoomTree<PlacedRoom & { access: RoomAccess }>;

/** Without `beforeId`, the last place inside the parent. */
export interface Place {
  parentId: string | null;
  beforeId?: string;
}

export type Side = "before" | "inside" | "after";

export function placeAt(tree: Tree, target: PlacedRoom, side: Side): Place {
  if (side === "inside") return { parentId: target.id };
  const { parentId } = target;
  return { parentId, beforeId: side === "before" ? target.id : tree.childrenOf(parentId)[target.position + 1]?.id };
}

/** Where an arrow key takes a room: past a neighbour, into the one above it, or out of its parent. */
export function placeToward(tree: Tree, room: PlacedRoom, key: string): Place | undefined {
  const siblings = tree.childrenOf(room.parentId);
  const steps: Record<string, [PlacedRoom | undefined, Side]> = {
    ArrowUp: [siblings[room.position - 1], "before"],
    ArrowDown: [siblings[room.position + 1], "after"],
    ArrowRight: [siblings[room.position - 1], "inside"],
    ArrowLeft: [tree.find(room.parentId), "after"],
  };
  const [target, side] = steps[key] ?? [];
  return target && side && placeAt(tree, target, side);
}

/** Why the server would refuse this parent, if it would. */
export function refusalOf(tree: Tree, room: PlacedRoom, parentId: string | null): string | undefined {
  const parent = tree.find(parentId);
  if (parent && parentId !== room.parentId && !allows(parent.access, "editor")) return "You cannot edit that room.";
  return obstacleToMove(tree, room.id, parentId);
}
