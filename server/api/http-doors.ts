import type { IncomingMessage, ServerResponse } from "node:http";
import {
  AGENT_KEY_PATH,
  EXPORT_PATH,
  JOURNAL_PATH,
  OPERATOR_EXPORT_PATH,
  OPERATOR_JOURNAL_PATH,
  UPLOAD_PATH,
  WORKSPACE_EXPORT_PATH,
} from "@/lib/api-headers";
import { FILES_PATH } from "@/lib/editor/file-address";
import { SSO_CALLBACK_PATH, SSO_START_PATH } from "@/lib/sso";
import { handleAgentKey } from "./agent-key-door";
import type { Audience } from "./audience";
import { handleExport } from "./export-door";
import { handleFileDownload, handleFileUpload } from "./file-door";
import { handleJournalDownload } from "./journal-door";
import { handleSsoCallback, handleSsoStart } from "./sso-door";
import { MEGABYTE } from "./limit-body";
import { handleUpload } from "./upload-route";
import { handleOperatorExport, handleOperatorJournal, handleWorkspaceExport } from "./workspace-doors";

export interface HttpDoor {
  /** Checked before `handle`, which runs under its caller's actor. */
  audience: Audience;
  /** For a POST that changes nothing. Any other, but for a GET or a HEAD, is refused to a read-only key. */
  onlyReads?: true;
  /** 64 KB unless given. "own" is for a door that streams its body, and counts the bytes itself. */
  maxBodyBytes?: number | "own";
  /** Either writes its own answer, or resolves to one that is sent as JSON. */
  handle: (request: IncomingMessage, response: ServerResponse) => Promise<unknown>;
}

/** Every route beside tRPC and Next, as `METHOD PATH`. A final `*` stands for one segment. */
export const httpDoors: Record<string, HttpDoor> = {
  "GET /healthz": { audience: "public", handle: () => Promise.resolve({ ok: true }) },
  "HEAD /healthz": { audience: "public", handle: () => Promise.resolve({ ok: true }) },
  [`GET ${SSO_START_PATH}`]: { audience: "public", handle: handleSsoStart },
  [`GET ${SSO_CALLBACK_PATH}`]: { audience: "public", handle: handleSsoCallback },
  [`GET ${AGENT_KEY_PATH}`]: { audience: "public", handle: handleAgentKey },
  [`POST ${UPLOAD_PATH}`]: { audience: "member", maxBodyBytes: "own", handle: handleUpload },
  [`POST ${FILES_PATH}`]: { audience: "member", maxBodyBytes: "own", handle: handleFileUpload },
  [`GET ${FILES_PATH}/*`]: { audience: "member", handle: handleFileDownload },
  [`POST ${EXPORT_PATH}`]: { audience: "member", onlyReads: true, maxBodyBytes: 2 * MEGABYTE, handle: handleExport },
  [`GET ${JOURNAL_PATH}/*`]: { audience: "admin", handle: handleJournalDownload },
  [`GET ${WORKSPACE_EXPORT_PATH}`]: { audience: "admin", handle: handleWorkspaceExport },
  [`GET ${OPERATOR_EXPORT_PATH}`]: { audience: "operator", handle: handleOperatorExport },
  [`GET ${OPERATOR_JOURNAL_PATH}`]: { audience: "operator", handle: handleOperatorJournal },
};

export function findHttpDoor(method: string, path: string): HttpDoor | undefined {
  return httpDoors[`${method} ${path}`] ?? httpDoors[`${method} ${path.replace(/[^/]*$/, "*")}`];
}
