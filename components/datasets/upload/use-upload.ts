import { useEffect, useState } from "react";
import { useWorkspace } from "../../workspace/workspace-context";
import type { Upload } from "./file-drop";
import { discardUpload } from "./send-file";

/** The file that a page has uploaded. */
export function useUpload(): [Upload | undefined, (upload: Upload | undefined) => void] {
  const { workspace } = useWorkspace();
  const [upload, setUpload] = useState<Upload>();
  // Leaving in any way discards the file. Once it is imported there is nothing left to discard.
  useEffect(() => {
    if (!upload) return;
    const discard = (): void => discardUpload(workspace.slug, upload.id);
    window.addEventListener("pagehide", discard);
    return () => {
      window.removeEventListener("pagehide", discard);
      discard();
    };
  }, [workspace.slug, upload]);
  return [upload, setUpload];
}
