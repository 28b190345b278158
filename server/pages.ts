import { existsSync } from "node:fs";
import http from "node:http";
import path from "node:path";
import { CarrelError } from "@/lib/errors";
import type { Pages } from "./api/doors";
import { logFailure } from "./platform/log";
import { packageRoot } from "./platform/package-root";

/**
 * Next prints each uncaught error of the whole process with its message, which can quote a cell (P6). It also writes
 * to standard output, which belongs to the command's result.
 */
function tameConsole(): void {
  const print = console.error.bind(console);
  console.log = print;
  console.error = console.warn = (...parts: unknown[]) => {
    const error = parts.find((part) => part instanceof Error);
    if (error) logFailure("serving", error);
    else print(...parts);
  };
}

/** Starts Next on the built pages. */
export async function startPages(siteUrl: string, port: number): Promise<Pages> {
  if (!existsSync(path.join(packageRoot, ".next", "BUILD_ID"))) {
    throw new CarrelError("unavailable", "Carrel's pages are not built: run `npm run build`, or install Carrel again.");
  }
  // Next and next-auth read these as they load.
  Object.assign(process.env, {
    NODE_ENV: "production",
    NEXT_TELEMETRY_DISABLED: "1",
    AUTH_URL: siteUrl,
    AUTH_TRUST_HOST: "true",
  });
  const { default: next } = await import("next");
  // Next adds a socket handler to the server that it is given, and closes sockets that it does not know.
  const app = next({ dir: packageRoot, dev: false, quiet: true, port, httpServer: http.createServer() });
  // Even a quiet Next reports how long its config took to load.
  console.log = () => undefined;
  await app.prepare();
  tameConsole();
  return app.getRequestHandler();
}
