import { z } from "zod";
import { UPLOAD_PATH, WORKSPACE_HEADER } from "@/lib/api-headers";
import { checkFileSize } from "@/lib/data/table-preview";
import { CarrelError, errorCodes } from "@/lib/errors";
import { TRPC_PATH, UNREACHABLE } from "../../api/create-client";

const answerSchema = z.union([
  z.object({ uploadId: z.string() }),
  z.object({ error: z.object({ code: z.enum(errorCodes), message: z.string() }) }),
]);

/** Resolves to the upload's id, or to null once cancelled. `fetch` cannot report an upload's progress. */
export async function sendFile(
  workspace: string,
  file: File,
  { signal, onProgress }: { signal: AbortSignal; onProgress: (done: number) => void },
): Promise<string | null> {
  checkFileSize(file.name, file.size);
  const request = new XMLHttpRequest();
  request.open("POST", `${UPLOAD_PATH}?${new URLSearchParams({ name: file.name }).toString()}`);
  request.setRequestHeader(WORKSPACE_HEADER, workspace);
  request.responseType = "json";
  request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
  signal.addEventListener("abort", () => request.abort());
  await new Promise((ended) => {
    request.onloadend = ended;
    request.send(file);
  });

  if (signal.aborted) return null;
  const answer = answerSchema.safeParse(request.response).data;
  if (answer && "uploadId" in answer) return answer.uploadId;
  if (answer) throw new CarrelError(answer.error.code, answer.error.message);
  if (request.status === 413) {
    throw new CarrelError("too_large", "A proxy in front of Carrel refused a file of this size. Tell the operator.");
  }
  throw new CarrelError("unavailable", UNREACHABLE);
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
