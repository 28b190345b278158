import { useMutation } from "@tanstack/react-query";
import { Download, FileCode, FolderUp, Printer } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { allows } from "@/lib/room-roles";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { MenuItem } from "../ui/menu";
import { saveFile } from "../ui/save-file";

interface Props {
  room: { id: string; access: Parameters<typeof allows>[0] };
  whenSaved: () => Promise<void>;
}

/** The part of a room's menu that takes text in and out. */
export function FileMenuItems({ room, whenSaved }: Props): ReactNode {
  const client = useTRPCClient();
  const router = useRouter();
  const { href } = useWorkspace();
  const exportAs = useMutation({
    async mutationFn(ending: "md" | "html") {
      await whenSaved();
      const route = ending === "md" ? client.blocks.exportRoom : client.blocks.exportHtml;
      const file = await route.query({ roomId: room.id });
      const [text, type] = "html" in file ? [file.html, "text/html"] : [file.markdown, "text/markdown"];
      saveFile(`${file.title}.${ending}`, new Blob([text], { type }));
    },
  });
  return (
    <>
      {allows(room.access, "editor") && (
        <MenuItem icon={FolderUp} onSelect={() => router.push(href(`import?inside=${room.id}`))}>
          Import rooms inside
        </MenuItem>
      )}
      <MenuItem icon={Download} onSelect={() => exportAs.mutate("md")}>
        Export as Markdown
      </MenuItem>
      <MenuItem icon={FileCode} onSelect={() => exportAs.mutate("html")}>
        Export as HTML
      </MenuItem>
      {/* Printing holds the page still, so the menu closes first. */}
      <MenuItem icon={Printer} onSelect={() => setTimeout(print)}>
        Print
      </MenuItem>
    </>
  );
}
