import { scopeWithin } from "@/lib/data/scope";
import { type AccessRequest, askedFieldIds } from "./access-request";
import { readDraft, type SliceDraft, type SliceReading } from "./slice-draft";

/** What an approval would grant: all that was asked, or the owner's adjustment. A hidden scope counts as all rows. */
export function readApproval(request: AccessRequest, adjusted: SliceDraft | undefined): SliceReading {
  const asked = { fieldIds: askedFieldIds(request), scope: request.scope ?? [] };
  if (!adjusted) return { slice: asked };
  const unlocked = request.dataset.fields.filter(({ locked }) => !locked);
  const reading = readDraft(adjusted, unlocked, { mayBeEmpty: asked.fieldIds.length === 0 });
  if (!reading.slice || scopeWithin(reading.slice.scope, asked.scope)) return reading;
  return {
    problem:
      "An approval can only narrow the rows that were asked for. To give more, grant it from the dataset's page.",
  };
}
