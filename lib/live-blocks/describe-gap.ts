import type { Gap } from "./live-view";

const list = new Intl.ListFormat("en-GB");

/** A sentence for each thing that the reader lacks. */
export function describeGap({ dataset, withheld, locked, rowsLimited }: Gap): string {
  const subject = (names: string[]): string => `${list.format(names)} in ${dataset} ${names.length > 1 ? "are" : "is"}`;
  const sentences = [
    rowsLimited && `You see only the rows of ${dataset} that your grants reach.`,
    withheld.length > 0 && `${subject(withheld)} withheld from you.`,
    locked.length > 0 && `${subject(locked)} locked, and cannot be requested.`,
  ];
  return sentences.filter(Boolean).join(" ") || `You have no grant for ${dataset}.`;
}
