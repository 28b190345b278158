import { WORKSPACE_HEADER } from "@/lib/api-headers";
import { CarrelError } from "@/lib/errors";
import { doorRefusal, UNREACHABLE } from "./create-client";

export interface Sending {
  signal: AbortSignal;
  onProgress: (done: number) => void;
}

/** Resolves to the door's answer, or to null once cancelled. `fetch` cannot report an upload's progress. */
export async function postFile<Answer>(
  url: string,
  workspace: string,
  file: File,
  { signal, onProgress }: Sending,
): Promise<Answer | null> {
  const request = new XMLHttpRequest();
  request.open("POST", url);
  request.setRequestHeader(WORKSPACE_HEADER, workspace);
  request.responseType = "json";
  request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
  signal.addEventListener("abort", () => request.abort());
  await new Promise((ended) => {
    request.onloadend = ended;
    request.send(file);
  });

  if (signal.aborted) return null;
  if (request.status === 200 && request.response) return request.response as Answer;
  const refusal = doorRefusal(request.response);
  if (refusal) throw refusal;
  if (request.status === 413) {
    throw new CarrelError("too_large", "A proxy in front of Carrel refused a file of this size. Tell the operator.");
  }
  throw new CarrelError("unavailable", UNREACHABLE);
}
