import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { publish } from "../platform/events";

/** Changes whom this sign-in acts as in the sample, which closes the sockets that it opened as the last part. */
export function playPart(personId: string): Promise<void> {
  const { via } = currentMember();
  if (via.kind !== "sample") {
    throw new CarrelError("forbidden", "Only the creator of the sample company can play its parts, and only there.");
  }
  return inWorkspace(async (db) => {
    const { personIds } = await db.sample.findFirstOrThrow();
    if (!personIds.includes(personId)) throw new CarrelError("not_found", "That person is not in the sample company.");
    await db.signIn.updateMany({ where: { id: via.signInId }, data: { samplePersonId: personId } });
    record(db, { type: "sample.part_played", personId });
    await publish(db, { topic: "members" });
  });
}
