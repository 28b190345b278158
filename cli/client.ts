import { openAsBlob } from "node:fs";
import path from "node:path";
import { createTRPCClient, httpLink, isTRPCClientError, type TRPCClient } from "@trpc/client";
import { z } from "zod";
import { EXPORT_PATH, UPLOAD_PATH } from "@/lib/api-headers";
import { FILES_PATH } from "@/lib/editor/file-address";
import { CarrelError, errorCodes } from "@/lib/errors";
import type { AppRouter } from "@/server/api/router";

export type Api = TRPCClient<AppRouter>;

const failureSchema = z.object({ code: z.enum(errorCodes), message: z.string() });

function serverUrl(): string {
  const { CARREL_URL, PORT } = process.env;
  const url = CARREL_URL || `http://127.0.0.1:${PORT || "3000"}`;
  if (/^https?:\/\//.test(url) && URL.canParse(url)) return new URL(url).origin;
  throw new CarrelError("invalid_input", "CARREL_URL must be an address such as https://carrel.example.com.");
}

function keyHeader(): Record<string, string> {
  const key = process.env.CARREL_API_KEY?.trim();
  if (key && /^[!-~]+$/.test(key)) return { authorization: `Bearer ${key}` };
  throw new CarrelError(
    "unauthenticated",
    "Set CARREL_API_KEY to a personal API key. You can make one under Settings.",
  );
}

function explain(failure: unknown, cause: unknown): CarrelError {
  const { data } = failureSchema.safeParse(failure);
  if (!data)
    return new CarrelError("unavailable", `No Carrel server answers at ${serverUrl()}. Start it, or set CARREL_URL.`, {
      cause,
    });
  const message = data.code === "unauthenticated" ? "CARREL_API_KEY is not a valid key on this server." : data.message;
  return new CarrelError(data.code, message);
}

/** Does the work as the person whose key is in CARREL_API_KEY. */
export async function withApi<T>(work: (api: Api) => Promise<T>): Promise<T> {
  // Importing a large file can take longer than the five minutes that fetch waits by default.
  const { default: undici } = await import("undici");
  undici.setGlobalDispatcher(new undici.Agent({ headersTimeout: 0 }));
  const link = httpLink({ url: `${serverUrl()}/api/trpc`, headers: keyHeader(), methodOverride: "POST" });
  try {
    return await work(createTRPCClient<AppRouter>({ links: [link] }));
  } catch (error) {
    throw isTRPCClientError<AppRouter>(error)
      ? explain({ code: error.data?.code, message: error.message }, error)
      : error;
  }
}

/** Gives the text that the door's answer holds under `key`. */
async function postFile(address: string, body: Blob, key: string): Promise<string> {
  const answer = await fetch(`${serverUrl()}${address}`, { method: "POST", headers: keyHeader(), body })
    .then(async (response) => z.record(z.string(), z.unknown()).parse(await response.json()))
    .catch((error: unknown) => {
      throw explain(undefined, error);
    });
  const wanted = answer[key];
  if (typeof wanted !== "string") throw explain(answer.error, undefined);
  return wanted;
}

export async function uploadFile(file: string): Promise<string> {
  return postFile(`${UPLOAD_PATH}?name=${encodeURIComponent(path.basename(file))}`, await openAsBlob(file), "uploadId");
}

/** Gives the address that a document shows the file by. */
export function uploadRoomFile(room: string, name: string, content: Blob): Promise<string> {
  return postFile(`${FILES_PATH}?${new URLSearchParams({ room, name }).toString()}`, content, "address");
}

type Bytes = ReadableStream<Uint8Array<ArrayBuffer>>;

export function requestExport(view: { from: string; version: string }): Promise<Bytes> {
  return requestBytes(EXPORT_PATH, { method: "POST", body: JSON.stringify(view) });
}

/** The body of the answer from a door outside tRPC. */
export async function requestBytes(door: string, init?: RequestInit): Promise<Bytes> {
  const response = await fetch(`${serverUrl()}${door}`, { ...init, headers: keyHeader() }).catch((error: unknown) => {
    throw explain(undefined, error);
  });
  if (response.ok && response.body) return response.body;
  const answer: unknown = await response.json().catch(() => undefined);
  throw explain(z.object({ error: z.unknown() }).safeParse(answer).data?.error, undefined);
}
