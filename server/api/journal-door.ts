import type { IncomingMessage, ServerResponse } from "node:http";
import { JOURNAL_PATH } from "@/lib/api-headers";
import { CarrelError } from "@/lib/errors";
import { journalText } from "../journal/export-journal";
import { currentAdmin } from "../platform/actor";
import { contentDisposition } from "./content-disposition";
import { urlOf } from "./identify";
import { streamTo } from "./stream-to";

const FILE_NAME = "journal.jsonl";

/** A GET, so that the browser writes the answer to disk as it comes. */
export async function handleJournalDownload(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const admin = currentAdmin();
  if (urlOf(request).pathname !== `${JOURNAL_PATH}/${FILE_NAME}`)
    throw new CarrelError("not_found", `The journal is at ${JOURNAL_PATH}/${FILE_NAME}.`);
  response.writeHead(200, {
    "content-type": "application/x-ndjson; charset=utf-8",
    "content-disposition": contentDisposition("attachment", FILE_NAME),
  });
  await streamTo(request, response, admin, journalText());
}
