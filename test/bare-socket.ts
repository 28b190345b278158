import WebSocket from "ws";

/** Opens a socket that never reconnects. `status` is 101 when it opened, and `closed` gives its close code. */
export function bareSocket(url: string, headers: Record<string, string>, path = "/api/trpc") {
  const socket = new WebSocket(`${url.replace("http", "ws")}${path}`, { headers });
  const closed = new Promise<number>((resolve) => socket.on("close", resolve));
  return new Promise<{ status?: number; closed: Promise<number>; socket: WebSocket }>((resolve, reject) => {
    socket.on("open", () => resolve({ status: 101, closed, socket })).on("error", reject);
    socket.on("unexpected-response", (request, { statusCode }) => {
      resolve({ status: statusCode, closed, socket });
      request.destroy();
    });
  });
}
