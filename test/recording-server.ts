import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";

/** An HTTP server on loopback, which records each request before `respond` answers it. */
export async function recordingServer(respond) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const seen = { method: request.method, path: request.url, headers: request.headers, body: await text(request) };
    requests.push(seen);
    await respond(response, seen);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections());
  const { port } = server.address();
  return { port, host: `127.0.0.1:${port}`, url: `http://127.0.0.1:${port}`, requests, close };
}
