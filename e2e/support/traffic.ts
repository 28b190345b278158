import type { Page } from "@playwright/test";

/** Records the headers and body of every HTTP response, and every socket frame, that a browser receives. */
export function recordTraffic() {
  const responses: string[] = [];
  const frames: string[] = [];
  return {
    /** Each match, with what stands around it. */
    find: (pattern: RegExp) =>
      [...responses, ...frames].flatMap((text) => {
        const at = text.search(pattern);
        return at < 0 ? [] : text.slice(Math.max(0, at - 80), at + 80);
      }),
    /** Call it before the page's first request. */
    async start(page: Page) {
      page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => frames.push(payload.toString())));
      // Newer Chromium takes a page that was handed to it for a public one, and would block its sockets to loopback.
      await page.context().grantPermissions(["local-network-access"]);
      // Each response passes through here, since a browser drops the bodies that it has seen when it navigates.
      await page.context().route("**", async (route) => {
        try {
          const response = await route.fetch({ maxRedirects: 0, timeout: 0 });
          responses.push(`${JSON.stringify(response.headers())}\n${await response.text()}`);
          await route.fulfill({ response });
        } catch {
          // What was not recorded never reaches the page.
          await route.abort().catch(() => undefined);
        }
      });
    },
  };
}
