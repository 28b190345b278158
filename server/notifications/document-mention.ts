import * as Y from "yjs";
import { itemKey } from "@/lib/comments/anchor";
import { BODY_FIELD } from "@/lib/editor/schema";
import { CarrelError } from "@/lib/errors";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { withDocument } from "../rooms/live-documents";
import { requireMember } from "../workspaces/people";
import { notify, shutOutWarning } from "./notify";

export const MAX_MENTIONS_A_MINUTE = 30;

export interface DocumentMention {
  roomId: string;
  personId: string;
  /** The Yjs id of the node that was inserted. The next edit may give it another, so it is only a preference. */
  place?: string;
}

function placesOf(document: Y.Doc, personId: string): string[] {
  return [...document.getXmlFragment(BODY_FIELD).createTreeWalker(() => true)].flatMap((node) =>
    node instanceof Y.XmlElement &&
    node.nodeName === "personMention" &&
    node.getAttribute("id") === personId &&
    node._item
      ? itemKey(node._item.id)
      : [],
  );
}

async function limitMentions(db: Db, name: string): Promise<void> {
  const { personId: actorId } = currentMember();
  // Calls at the same moment would each count too few.
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`mentions ${actorId}`}, 0))`;
  const createdAt = { gt: new Date(Date.now() - 60_000) };
  if (
    (await db.notification.count({ where: { actorId, kind: "document_mention", createdAt } })) < MAX_MENTIONS_A_MINUTE
  )
    return;
  const message = `${name} was not notified: you can mention people ${MAX_MENTIONS_A_MINUTE} times a minute.`;
  throw new CarrelError("rate_limited", message);
}

/** An editor's browser reports a mention that they inserted. It must be in the document, and notifies only once. */
export async function notifyOfMention({ roomId, personId, place }: DocumentMention): Promise<{ warnings: string[] }> {
  await inWorkspace((db) => requireRoom(db, roomId, "editor"));
  const places = await withDocument(roomId, ({ document }) => Promise.resolve(placesOf(document, personId)));
  return inWorkspace(async (db) => {
    const { name } = await requireMember(db, personId);
    if (places.length === 0) throw new CarrelError("not_found", `The document does not mention ${name}.`);
    await limitMentions(db, name);
    const told = await db.notification.findMany({ where: { roomId, personId, place: { in: places } } });
    const fresh = (place !== undefined && places.includes(place) ? [place] : places).findLast(
      (each) => !told.some((notification) => notification.place === each),
    );
    const shutOut = fresh ? await notify(db, [personId], { kind: "document_mention", roomId, place: fresh }) : [];
    return { warnings: shutOut.map(() => shutOutWarning(name)) };
  });
}
