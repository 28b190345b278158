import { describeReading } from "./describe";
import { escape, joinWords, paragraphs, quote } from "./markdown";
import { type DatasetField, missingFields, neededFields, type Reading } from "./reading";

/** Why a question that was understood has no answer. Others read these too, so they speak of "the asker". */

/** The reason comes first: a reading at the top would pass for the heading of a result. */
export function refusal(reason: string, { reading, notes }: { reading: Reading; notes: string[] }): string {
  const read = describeReading(reading).replace(/^./, (letter) => letter.toLowerCase());
  return paragraphs(reason, [`I read the question as: ${read}`, ...notes].join(" "));
}

function fieldNames(fields: DatasetField[]): string {
  return joinWords(
    fields.map(({ name }) => escape(name)),
    "and",
  );
}

/** Undefined when the reading needs no locked field. */
export function lockedReply(reading: Reading): string | undefined {
  const locked = neededFields(reading).filter(({ access }) => access === "locked");
  if (locked.length === 0) return undefined;
  const { owner } = reading.dataset;
  const [subject, pronoun] = locked.length > 1 ? ["The fields", "them"] : ["The field", "it"];
  return (
    `${subject} ${fieldNames(locked)} ${locked.length > 1 ? "are" : "is"} locked, so I cannot read or request ${pronoun}. ` +
    `Only the owner, ${escape(owner)}, can grant ${pronoun} directly.`
  );
}

/** Undefined when every field of the reading is readable, if only on some rows. */
export function lackingReply(reading: Reading): string | undefined {
  const missing = missingFields(reading);
  if (missing.length === 0) return undefined;
  return `The asker’s grants do not include ${fieldNames(missing)}, so I have no answer. The owner, ${escape(reading.dataset.owner)}, can grant more.`;
}

export function outsideReply({ unmatched }: Reading): string {
  const values = unmatched.map(({ field, text }) => `${quote(text)} in ${escape(field)}`);
  const finding =
    values.length > 0
      ? `I did not find ${joinWords(values, "or")} among the rows that the asker may read. Any rows that match`
      : "The rows that the asker may read hold nothing that answers this. Any rows that do";
  return `${finding} are outside the asker’s grants, so I have no answer.`;
}

export function turnedDownReply(reading: Reading, status: "denied" | "withdrawn" | "expired"): string {
  const missing = missingFields(reading);
  const request = `request for ${missing.length > 0 ? fieldNames(missing) : "those rows"}`;
  const decision =
    status === "denied"
      ? `The owner, ${escape(reading.dataset.owner)}, denied the ${request}`
      : `The ${request} ${status === "expired" ? "expired before it was decided" : "was withdrawn"}`;
  return missing.length > 0 ? `${decision}, so I have no answer.` : `${outsideReply(reading)} ${decision}.`;
}
