import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import { z } from "zod";
import { rowViewSchema } from "@/lib/data/row-view";
import { CarrelError } from "@/lib/errors";
import { checkStorable } from "@/lib/storable";
import { describeIssue } from "@/lib/zod-issue";
import { exportDataset } from "../datasets/export-dataset";
import { currentMember } from "../platform/actor";
import { contentDisposition } from "./content-disposition";
import { streamTo } from "./stream-to";

const bodySchema = rowViewSchema.extend({ version: z.string().optional() });

function readJson(request: IncomingMessage): Promise<unknown> {
  return json(request).catch((cause: unknown) => {
    throw new CarrelError("invalid_input", "The request's body is not JSON.", { cause });
  });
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
