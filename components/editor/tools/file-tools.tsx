import { useMutation } from "@tanstack/react-query";
import { Captions, ExternalLink, Shredder } from "lucide-react";
import { type ReactNode, useState } from "react";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { fileIdOf } from "@/lib/editor/file-address";
import { useTRPC } from "../../api/trpc";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { IconButton } from "../../ui/icon-button";
import { addressName } from "../files/adopt-files";
import { LineForm } from "../line-form";
import { openLink } from "../open-link";
import { BlockTools } from "./block-tools";
import { ToolSeparator, type ToolsProps } from "./tool";

export function FileTools({ editor, node }: ToolsProps): ReactNode {
  const [doing, setDoing] = useState<"describing" | "deleting">();
  const deletion = useMutation(useTRPC().files.delete.mutationOptions());
  const isImage = node.type.name === "image";
  const address = textAttribute(node.attrs, addressName(node));
  const name = textAttribute(node.attrs, isImage ? "alt" : "name");
  const fileId = fileIdOf(address);
  const stop = (): void => setDoing(undefined);
  const describe = (alt: string): boolean =>
    editor.chain().updateAttributes("image", { alt }).setNodeSelection(editor.state.selection.from).run();

  if (doing === "describing") {
    const words = { label: "Description", placeholder: "What the image shows" };
    return <LineForm editor={editor} {...words} value={name} onSubmit={describe} onDone={stop} />;
  }
  return (
    <>
      {isImage && <IconButton icon={Captions} label="Describe the image" onClick={() => setDoing("describing")} />}
      <IconButton icon={ExternalLink} label="Open" onClick={() => openLink(editor, address)} />
      <ToolSeparator />
      <BlockTools editor={editor} node={node} />
      {fileId && <IconButton icon={Shredder} label="Delete the file for good" onClick={() => setDoing("deleting")} />}
      {fileId && doing === "deleting" && (
        <ConfirmDialog
          open
          onOpenChange={stop}
          title={`Delete ${name || "this image"} for good?`}
          confirmLabel="Delete file"
          onConfirm={async () => {
            await deletion.mutateAsync({ fileId });
            editor.commands.deleteSelection();
          }}
        >
          <p>Neither undo nor the room’s history can bring it back. Copies in other rooms stay.</p>
        </ConfirmDialog>
      )}
    </>
  );
}
