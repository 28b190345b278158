import type { OpenBlock } from "./block-view";

const all = new Intl.ListFormat("en-GB");
const any = new Intl.ListFormat("en-GB", { type: "disjunction" });

/** "Waiting for approval by you, and by Ada or Bo". `readerId` is whom to call "you". */
export function describeHeld({ kind, awaited }: NonNullable<OpenBlock["held"]>, readerId?: string): string {
  if (kind === "deferral") return "Deferred by the policy";
  const groups = awaited.map(
    (people) => `by ${any.format(people.map(({ id, name }) => (id === readerId ? "you" : name)))}`,
  );
  return `Waiting for approval ${all.format(new Set(groups))}`;
}
