import { useMutation } from "@tanstack/react-query";
import { Download, Ellipsis, Lock, Trash2, Users } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import { useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { IconButton } from "../ui/icon-button";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu";
import { saveFile } from "../ui/save-file";
import type { Room } from "./room";

const ShareDialog = dynamic(async () => (await import("./share-dialog")).ShareDialog, { ssr: false });
const DeleteDialog = dynamic(async () => (await import("./delete-dialog")).DeleteDialog, { ssr: false });

function download(title: string, markdown: string): void {
  saveFile(`${title}.md`, new Blob([markdown], { type: "text/markdown" }));
}

export function RoomActions({ room, whenSaved }: { room: Room; whenSaved: () => Promise<void> }): ReactNode {
  const client = useTRPCClient();
  const [dialog, setDialog] = useState<"share" | "delete">();
  const close = (): void => setDialog(undefined);
  const exportRoom = useMutation({
    async mutationFn() {
      await whenSaved();
      download(room.title, (await client.blocks.exportRoom.query({ roomId: room.id })).markdown);
    },
  });
  return (
    <>
      <Button size="sm" icon={room.isPrivate ? Lock : Users} onClick={() => setDialog("share")}>
        Share
      </Button>
      <Menu trigger={<IconButton icon={Ellipsis} label="Room actions" />}>
        <MenuItem icon={Download} onSelect={() => exportRoom.mutate()}>
          Export as Markdown
        </MenuItem>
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
