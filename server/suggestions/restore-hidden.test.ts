import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanProse } from "@/lib/clean-text";
import { restoreHidden } from "./restore-hidden";

const hide = (text: string) => text.replaceAll("|", "\u200B").replaceAll("~", "\u00AD");

test.each([
  ["a Thai word is replaced", "ฉัน|ชอบ|กิน|ข้าว|มาก", "ฉันชอบกินขนมมาก", "ฉัน|ชอบ|กิน|ขนม|มาก"],
  ["a Khmer word is removed", "ខ្ញុំ|ចូលចិត្ត|បាយ|ណាស់", "ខ្ញុំចូលចិត្តណាស់", "ខ្ញុំ|ចូលចិត្ត|ណាស់"],
  ["a hyphenated word stays", "Das Do~nau~schiff fährt", "Ein **Donauschiff** fuhr", "Ein **Do~nau~schiff** fuhr"],
  ["a hyphenated word changes", "Das Do~nau~schiff fährt", "Das Donauboot fährt", "Das Donauboot fährt"],
  ["all is new", "a|b", "Nothing alike", "Nothing alike"],
])("when %s, the words that stay are as they were written", (_name, original, reply, restored) => {
  expect(restoreHidden(reply, hide(original))).toBe(hide(restored));
});

test("a reply that changes nothing is the original, and nothing visible is ever added", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."ab กข\n👩\u200B\u00AD\u200D\u202E\u{E0041}") });
  const property = fc.property(texts, texts, (original, other) => {
    fc.pre(cleanProse(original) !== "");
    expect(restoreHidden(cleanProse(original), original)).toBe(original);
    const visible = (text: string) => text.replace(/\p{Cf}/gu, "");
    expect(visible(restoreHidden(other, original))).toBe(visible(other));
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
