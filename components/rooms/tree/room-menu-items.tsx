import type { ReactNode } from "react";
import { MenuItem, MenuSeparator } from "../../ui/menu";
import { useRoomCommands } from "./room-commands";
import { useRoomTree } from "./use-room-tree";

/** A room's commands. `children` are further items, which stand above the trash. */
export function RoomMenuItems({ roomId, children }: { roomId: string; children?: ReactNode }): ReactNode {
  const { commandsFor } = useRoomCommands();
  const room = useRoomTree().tree.find(roomId);
  if (!room) return children;
  const { trash, ...others } = commandsFor(room);
  return (
    <>
      {Object.values(others).map(({ label, icon, run }) => (
        <MenuItem key={label} icon={icon} onSelect={run}>
          {label}
        </MenuItem>
      ))}
      {children && <MenuSeparator />}
      {children}
      {trash && (
        <>
          <MenuSeparator />
          <MenuItem icon={trash.icon} danger onSelect={trash.run}>
            {trash.label}
          </MenuItem>
        </>
      )}
    </>
  );
}
