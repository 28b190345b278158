import type { IncomingMessage, ServerResponse } from "node:http";
import { z } from "zod";
import { rowViewSchema } from "@/lib/data/row-view";
import { CarrelError } from "@/lib/errors";
import { checkStorable } from "@/lib/storable";
import { describeIssue } from "@/lib/zod-issue";
import { exportDataset } from "../datasets/export-dataset";
import { currentMember } from "../platform/actor";
import { contentDisposition } from "./content-disposition";
import { streamTo } from "./stream-to";

const MAX_BODY_BYTES = 2 * 1024 * 1024;
const bodySchema = rowViewSchema.extend({ version: z.string().optional() });

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new CarrelError("too_large", "That request is too large.");
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch (cause) {
    throw new CarrelError("invalid_input", "The request's body is not JSON.", { cause });
  }
}

/** A failure after the first byte cuts the connection, so that no client takes a part for the whole. */
export async function handleExport(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const member = currentMember();
  const body = bodySchema.safeParse(await readJson(request));
  if (!body.success) throw new CarrelError("invalid_input", describeIssue(body.error));
  checkStorable(body.data);
  const { version, ...view } = body.data;
  const { fileName, chunks } = await exportDataset(view, version);
  response.writeHead(200, {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": contentDisposition("attachment", fileName),
  });
  await streamTo(request, response, member, chunks);
}
