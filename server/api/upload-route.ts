import type { IncomingMessage } from "node:http";
import { checkStorable } from "@/lib/storable";
import { checkUploadSize, storeUpload } from "../datasets/uploads";
import { currentMember } from "../platform/actor";
import { urlOf } from "./identify";

export function handleUpload(request: IncomingMessage): Promise<{ uploadId: string }> {
  currentMember();
  const name = urlOf(request).searchParams.get("name")?.slice(-200) ?? "upload";
  checkStorable(name);
  checkUploadSize(Number(request.headers["content-length"] ?? 0));
  return storeUpload(name, request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>);
}
