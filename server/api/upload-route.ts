import type { IncomingMessage } from "node:http";
import { checkStorable } from "@/lib/storable";
import { checkUploadSize, storeUpload } from "../datasets/uploads";
import { urlOf } from "./identify";

export function handleUpload(request: IncomingMessage): Promise<{ uploadId: string }> {
  const name = urlOf(request).searchParams.get("name")?.slice(-200) ?? "upload";
  checkStorable(name);
  const declaredBytes = Number(request.headers["content-length"] ?? 0);
  checkUploadSize(declaredBytes);
  return storeUpload(name, request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>, declaredBytes);
}
