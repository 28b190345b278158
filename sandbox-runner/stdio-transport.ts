import { ReadBuffer, serializeMessage, type Transport } from "@modelcontextprotocol/client";
import { MAX_MESSAGE_BYTES } from "@/lib/runner/protocol";

/** MCP on this process's own stdio. The SDK's client transport would start a server, but here the server started us. */
export function stdioTransport(): Transport {
  const buffer = new ReadBuffer({ maxBufferSize: MAX_MESSAGE_BYTES });
  const transport: Transport = {
    start() {
      process.stdin.on("data", (chunk: Buffer) => {
        buffer.append(chunk);
        for (let message = buffer.readMessage(); message; message = buffer.readMessage()) {
          transport.onmessage?.(message);
        }
      });
      // The pipe closes however the host ends, even by `kill -9`.
      process.stdin.on("close", () => transport.onclose?.());
      return Promise.resolve();
    },
    send(message) {
      process.stdout.write(serializeMessage(message));
      return Promise.resolve();
    },
    close() {
      process.stdin.destroy();
      return Promise.resolve();
    },
  };
  return transport;
}
