import { useMutation } from "@tanstack/react-query";
import { clsx } from "clsx";
import { FileUp } from "lucide-react";
import { type DragEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { MAX_FILE_BYTES, MAX_WORKBOOK_BYTES } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { showsOwnError } from "../../api/query-client";
import { useWorkspace } from "../../workspace/workspace-context";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { FileButton } from "../../ui/file-button";
import { FormError } from "../../ui/form";
import { Progress } from "../../ui/progress";
import { sendFile } from "./send-file";

export interface Upload {
  id: string;
  fileName: string;
}

export function FileDrop({ onUploaded }: { onUploaded: (upload: Upload) => void }): ReactNode {
  const { workspace } = useWorkspace();
  const sending = useRef<AbortController>(null);
  useEffect(() => () => sending.current?.abort(), []);
  const [done, setDone] = useState(0);
  const [hovered, setHovered] = useState(false);
  const send = useMutation({
    ...showsOwnError,
    async mutationFn([file, ...others]: File[]) {
      if (!file || others.length > 0) throw new CarrelError("invalid_input", "Drop one file at a time.");
      sending.current = new AbortController();
      setDone(0);
      const id = await sendFile(workspace.slug, file, { signal: sending.current.signal, onProgress: setDone });
      if (id) onUploaded({ id, fileName: file.name });
    },
  });
  const drag = (event: DragEvent): void => {
    event.preventDefault();
    setHovered(event.type === "dragover");
    if (event.type === "drop") send.mutate([...event.dataTransfer.files]);
  };

  if (send.isPending) {
    return (
      <div className="card flex items-center gap-4 p-5">
        <Progress label={`Uploading ${send.variables[0]?.name ?? ""}`} done={done} />
        <Button onClick={() => sending.current?.abort()}>Cancel</Button>
      </div>
    );
  }
  return (
    <div className="flex flex-col gap-4">
      <FormError error={send.error} />
      <div
        className={clsx("rounded-xl border-2 border-dashed", hovered && "border-accent bg-accent-soft")}
        onDragOver={drag}
        onDragLeave={drag}
        onDrop={drag}
      >
        <EmptyState
          icon={FileUp}
          title="Drop a file here"
          action={
            <FileButton variant="primary" onFile={(file) => send.mutate([file])}>
              Choose a file
            </FileButton>
          }
        >
          CSV, TSV, JSON or JSON Lines up to {MAX_FILE_BYTES / 1024 ** 3} GB, or an Excel workbook (XLSX) up to{" "}
          {MAX_WORKBOOK_BYTES / 1024 ** 2} MB. You check how it was read before anything is saved as a dataset.
        </EmptyState>
      </div>
    </div>
  );
}
