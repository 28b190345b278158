import { Ellipsis, Lock, Users } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useState } from "react";
import { FileMenuItems } from "../import/file-menu-items";
import { Button } from "../ui/button";
import { IconButton } from "../ui/icon-button";
import { Menu } from "../ui/menu";
import type { Room } from "../room-state/room";
import { waitForEdits } from "../rooms/tree/room-commands";
import { RoomMenuItems } from "../rooms/tree/room-menu-items";
import { StarButton } from "../rooms/tree/star-button";

const ShareDialog = dynamic(async () => (await import("../rooms/share-dialog")).ShareDialog, { ssr: false });

export function RoomActions({ room, whenSaved }: { room: Room; whenSaved: () => Promise<void> }): ReactNode {
  const [dialog, setDialog] = useState<"share">();
  const close = (): void => setDialog(undefined);
  useEffect(() => {
    waitForEdits.set(room.id, whenSaved);
    return () => void waitForEdits.delete(room.id);
  }, [room.id, whenSaved]);
  return (
    <>
      <Button size="sm" icon={room.isPrivate ? Lock : Users} onClick={() => setDialog("share")}>
        Share
      </Button>
      <StarButton />
      <Menu trigger={<IconButton icon={Ellipsis} label="Room actions" />}>
        <RoomMenuItems roomId={room.id}>
          <FileMenuItems room={room} whenSaved={whenSaved} />
        </RoomMenuItems>
      </Menu>
      {dialog === "share" && <ShareDialog room={room} onClose={close} />}
    </>
  );
}
