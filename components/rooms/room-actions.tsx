import { Ellipsis, Lock, Trash2, Users } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import { FileMenuItems } from "../import/file-menu-items";
import { Button } from "../ui/button";
import { IconButton } from "../ui/icon-button";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu";
import type { Room } from "./room";

const ShareDialog = dynamic(async () => (await import("./share-dialog")).ShareDialog, { ssr: false });
const DeleteDialog = dynamic(async () => (await import("./delete-dialog")).DeleteDialog, { ssr: false });

export function RoomActions({ room, whenSaved }: { room: Room; whenSaved: () => Promise<void> }): ReactNode {
  const [dialog, setDialog] = useState<"share" | "delete">();
  const close = (): void => setDialog(undefined);
  return (
    <>
      <Button size="sm" icon={room.isPrivate ? Lock : Users} onClick={() => setDialog("share")}>
        Share
      </Button>
      <Menu trigger={<IconButton icon={Ellipsis} label="Room actions" />}>
        <FileMenuItems room={room} whenSaved={whenSaved} />
        {room.access === "owner" && (
          <>
            <MenuSeparator />
            <MenuItem icon={Trash2} danger onSelect={() => setDialog("delete")}>
              Delete room
            </MenuItem>
          </>
        )}
      </Menu>
      {dialog === "share" && <ShareDialog room={room} onClose={close} />}
      {dialog === "delete" && <DeleteDialog room={room} onClose={close} />}
    </>
  );
}
