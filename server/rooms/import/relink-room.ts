import * as Y from "yjs";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { BODY_FIELD } from "@/lib/editor/schema";
import { requireRoom } from "../../access/room-access";
import { inWorkspace } from "../../platform/database";
import { changeDocument } from "../live-documents";

interface Run {
  insert: unknown;
  attributes?: { link?: Record<string, unknown> };
}

function relinkText(text: Y.XmlText, addresses: Map<string, string>): void {
  let at = 0;
  for (const { insert, attributes } of text.toDelta() as Run[]) {
    const length = typeof insert === "string" ? insert.length : 1;
    const href = addresses.get(textAttribute(attributes?.link, "href"));
    if (href !== undefined) text.format(at, length, { link: { ...attributes?.link, href } });
    at += length;
  }
}

/** Changes the addresses of links and images in place, so that what someone types meanwhile is kept. */
export async function relinkRoom(roomId: string, changes: { from: string; to: string }[]): Promise<void> {
  await inWorkspace((db) => requireRoom(db, roomId, "editor"));
  const addresses = new Map(changes.map(({ from, to }) => [from, to]));
  await changeDocument(roomId, (draft) => {
    for (const node of [...draft.getXmlFragment(BODY_FIELD).createTreeWalker(() => true)]) {
      if (node instanceof Y.XmlText) relinkText(node, addresses);
      if (!(node instanceof Y.XmlElement) || node.nodeName !== "image") continue;
      const src = addresses.get(textAttribute(node.getAttributes(), "src"));
      if (src !== undefined) node.setAttribute("src", src);
    }
  });
}
