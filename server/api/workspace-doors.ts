import type { IncomingMessage, ServerResponse } from "node:http";
import { checkStorable } from "@/lib/storable";
import { exportAsAdmin } from "../admin/export/zip-workspace";
import { journalText } from "../journal/export-journal";
import { exportShared } from "../operator/workspaces/export-workspace";
import { currentActor, currentAdmin } from "../platform/actor";
import { INSTALLATION } from "../workspaces/operator";
import { currentOperator } from "./audience";
import { contentDisposition } from "./content-disposition";
import { urlOf } from "./identify";
import { streamTo } from "./stream-to";

// These are GETs, so that the browser writes each answer to disk as it comes.

function beginDownload(response: ServerResponse, type: string, fileName: string): void {
  response.writeHead(200, { "content-type": type, "content-disposition": contentDisposition("attachment", fileName) });
}

export async function handleWorkspaceExport(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const admin = currentAdmin();
  const { slug, chunks } = await exportAsAdmin();
  beginDownload(response, "application/zip", `${slug}.zip`);
  await streamTo(request, response, admin, chunks);
}

export async function handleOperatorExport(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const operator = await currentOperator();
  const slug = urlOf(request).searchParams.get("slug") ?? "";
  checkStorable(slug);
  const chunks = await exportShared(operator, slug);
  beginDownload(response, "application/zip", `${slug}.zip`);
  await streamTo(request, response, currentActor(), chunks);
}

export async function handleOperatorJournal(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const operator = await currentOperator();
  beginDownload(response, "application/x-ndjson; charset=utf-8", "installation-journal.jsonl");
  await streamTo(request, response, { kind: "system", workspaceId: INSTALLATION, operator }, journalText());
}
