import { HocuspocusProvider, HocuspocusProviderWebsocket } from "@hocuspocus/provider";
import { expect, onTestFinished } from "vitest";
import WebSocket from "ws";
import * as Y from "yjs";
import { ROOM_SOCKET_PATH } from "@/lib/editor/room-socket";
import { trackSaving } from "@/lib/editor/save-tracker";
import { BODY_FIELD } from "@/lib/editor/schema";

/** Opens a room as a browser does, until the test ends. `received` holds every frame, for leak tests. */
export function connectRoom(
  member: { url: string; headers: Record<string, string> },
  roomId: string,
  query = "",
  // A concurrent test passes its own.
  onFinished = onTestFinished,
) {
  const received: Buffer[] = [];
  const closeCodes: number[] = [];
  class RecordingSocket extends WebSocket {
    constructor(address: string) {
      super(address, { headers: member.headers, handshakeTimeout: 5000 });
      this.on("message", (data) => received.push(Buffer.from(data as ArrayBuffer)));
      this.on("close", (code) => closeCodes.push(code)).on("error", () => undefined);
    }
  }
  const socket = new HocuspocusProviderWebsocket({
    url: member.url.replace("http", "ws") + ROOM_SOCKET_PATH + query,
    WebSocketPolyfill: RecordingSocket,
    delay: 50,
    minDelay: 50,
    maxDelay: 200,
  });
  const provider = new HocuspocusProvider({ websocketProvider: socket, name: roomId });
  provider.attach();
  const { isSaved } = trackSaving(provider, () => undefined);
  const body = provider.document.getXmlFragment(BODY_FIELD);
  const close = () => {
    socket.disconnect();
    // The provider retries on a timer that it never clears.
    socket.connect = () => Promise.resolve();
    provider.destroy();
    socket.destroy();
  };
  onFinished(close);
  return {
    provider,
    socket,
    body,
    received,
    closeCodes,
    isSaved,
    close,
    text: () => body.toString(),
    addParagraph(text: string) {
      const paragraph = new Y.XmlElement("paragraph");
      paragraph.insert(0, [new Y.XmlText(text)]);
      body.push([paragraph]);
    },
  };
}

export async function openRoom(member: Parameters<typeof connectRoom>[0], roomId: string) {
  const client = connectRoom(member, roomId);
  await expect.poll(() => client.provider.isSynced).toBe(true);
  return client;
}
