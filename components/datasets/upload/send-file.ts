import { UPLOAD_PATH, WORKSPACE_HEADER } from "@/lib/api-headers";
import { checkFileSize } from "@/lib/data/table-preview";
import { TRPC_PATH } from "../../api/create-client";
import { postFile, type Sending } from "../../api/post-file";

/** Resolves to the upload's id, or to null once cancelled. */
export async function sendFile(workspace: string, file: File, sending: Sending): Promise<string | null> {
  checkFileSize(file.name, file.size);
  const url = `${UPLOAD_PATH}?${new URLSearchParams({ name: file.name }).toString()}`;
  return (await postFile<{ uploadId: string }>(url, workspace, file, sending))?.uploadId ?? null;
}

/** Works while the page is closing too. If it fails, the server drops the upload by itself after some hours. */
export function discardUpload(workspace: string, uploadId: string): void {
  fetch(`${TRPC_PATH}/datasets.discardUpload`, {
    method: "POST",
    keepalive: true,
    headers: { "content-type": "application/json", [WORKSPACE_HEADER]: workspace },
    body: JSON.stringify({ uploadId }),
  }).catch(() => undefined);
}
