import {
  createTRPCClient,
  createWSClient,
  httpBatchLink,
  httpLink,
  splitLink,
  type TRPCClient,
  wsLink,
} from "@trpc/client";
import { WORKSPACE_HEADER, WORKSPACE_PARAMETER } from "@/lib/api-headers";
import { CarrelError, errorCodes } from "@/lib/errors";
import type { AppRouter } from "@/server/api/router";

export const TRPC_PATH = "/api/trpc";
export const UNREACHABLE = "The server cannot be reached. Check your connection and try again.";

/** What a door outside tRPC answers when it refuses. Read by hand, since every page loads this and zod is large. */
export function doorRefusal(answer: unknown): CarrelError | undefined {
  const { error } = Object(answer) as { error?: unknown };
  const { code, message } = Object(error) as Record<string, unknown>;
  const known = errorCodes.find((each) => each === code);
  return known && typeof message === "string" ? new CarrelError(known, message) : undefined;
}

/** Whatever fails, the error's message can be shown: not "Failed to fetch", nor a complaint about a proxy's HTML. */
export async function fetchAnswer(url: RequestInfo | URL, init?: RequestInit, type = "json"): Promise<Response> {
  const response = await fetch(url, init).catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  if (!response.headers.get("content-type")?.includes(response.ok ? type : "json")) throw new Error(UNREACHABLE);
  const refusal = response.ok ? undefined : doorRefusal(await response.clone().json());
  if (refusal) throw refusal;
  return response;
}

export function createClient(workspace: string | undefined): TRPCClient<AppRouter> {
  const socket = createWSClient({
    url: () => `${location.origin.replace(/^http/, "ws")}${TRPC_PATH}?${WORKSPACE_PARAMETER}=${workspace ?? ""}`,
    // Opens with the first subscription and closes after the last, so nothing has to dispose of it.
    lazy: { enabled: true, closeMs: 1000 },
    keepAlive: { enabled: true, intervalMs: 15_000, pongTimeoutMs: 15_000 },
    retryDelayMs: (attempt) => Math.min(250 * 2 ** attempt, 5000),
  });
  const headers = workspace ? { [WORKSPACE_HEADER]: workspace } : {};
  const http = { url: TRPC_PATH, methodOverride: "POST", headers, fetch: fetchAnswer } as const;
  return createTRPCClient<AppRouter>({
    links: [
      splitLink({
        condition: ({ type }) => type === "subscription",
        true: wsLink({ client: socket }),
        false: splitLink({
          // A batch is answered as a whole, so a call that may be slow asks to go alone.
          condition: ({ context }) => context.alone === true,
          true: httpLink(http),
          false: httpBatchLink({ ...http, maxItems: 20 }),
        }),
      }),
    ],
  });
}
