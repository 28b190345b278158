import { Star } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../../ui/icon-button";
import { useRoomCommands } from "./room-commands";
import { useRoomTree } from "./use-room-tree";

export function StarButton(): ReactNode {
  const { commandsFor } = useRoomCommands();
  const { current } = useRoomTree();
  const star = current && commandsFor(current).star;
  return (
    <IconButton
      icon={Star}
      label={star?.label ?? "Star"}
      className={current?.starredAt ? "max-sm:hidden [&>svg]:fill-current [&>svg]:text-warning" : "max-sm:hidden"}
      onClick={star?.run}
    />
  );
}
