import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { checkFileSize } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { type Api, uploadFile } from "./client";
import { printProgress } from "./output";
import { checkFile } from "./read-file";

const POLL_MS = 500;
const CLEAR_LINE = "\r\x1b[K";

export interface Upload {
  uploadId: string;
  /** Waits for a call that reads the upload. On a terminal it shows how far that is. */
  follow: <T>(label: string, call: Promise<T>) => Promise<T>;
}

async function showing<T>(label: string, share: () => Promise<number | null>, call: Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) {
    printProgress(`${label} ...`);
    return call;
  }
  const ended = new AbortController();
  const draw = async (): Promise<never> => {
    for (;;) {
      const done = await share();
      ended.signal.throwIfAborted();
      if (done !== null) process.stderr.write(`${CLEAR_LINE}${label} ... ${Math.round(done * 100)}%`);
      await sleep(POLL_MS, undefined, { signal: ended.signal });
    }
  };
  // The call reports its own failure, and a missed figure is none.
  draw().catch(() => undefined);
  return call.finally(() => {
    ended.abort();
    process.stderr.write(CLEAR_LINE);
  });
}

/** Uploads the file for the length of the work. Ctrl+C discards it, which also stops the server's reading of it. */
export async function withUpload(api: Api, file: string, work: (upload: Upload) => Promise<void>): Promise<void> {
  checkFileSize(path.basename(file), await checkFile(file));
  printProgress("Uploading ...");
  const uploadId = await uploadFile(file);
  // The first failure is the one to tell. An upload that stays behind expires by itself.
  const discard = (): Promise<void> => api.datasets.discardUpload.mutate({ uploadId }).catch(() => undefined);
  let cancelling: Promise<void> | undefined;
  const cancel = (): void => void (cancelling = discard());
  process.once("SIGINT", cancel);
  try {
    const share = (): Promise<number | null> => api.datasets.uploadProgress.query({ uploadId });
    await work({ uploadId, follow: (label, call) => showing(label, share, call) });
  } catch (error) {
    await (cancelling ?? discard());
    throw cancelling ? new CarrelError("conflict", "The import was cancelled, and nothing has changed.") : error;
  } finally {
    process.off("SIGINT", cancel);
  }
}
