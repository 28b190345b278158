import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanIdentifier, cleanJson, cleanProse, hasMixedScripts } from "./clean-text";

const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, n) => String.fromCodePoint(from + n));
const tags = (text: string) => text.replace(/./g, (letter) => String.fromCodePoint(0xe0000 + letter.charCodeAt(0)));
const flag = (code: string) => `\u{1F3F4}${tags(code)}\u{E007F}`;

test.each([
  ["control", [...range(0, 8), "\v", "\f", ...range(0x0e, 0x1f), ...range(0x7f, 0x9f)]],
  ["zero-width", [..."\u00AD\u034F\u180E\u200B\u200C\u200D\u2060\u2062\u3164\uFEFF\uFFF9"]],
  ["direction", [..."\u200E\u200F\u061C", ...range(0x202a, 0x202e), ...range(0x2066, 0x2069)]],
  ["tag", range(0xe0000, 0xe007f)],
  ["variation", [...range(0xfe00, 0xfe0f), ...range(0xe0100, 0xe01ef)]],
])("%s characters go", (_kind, hidden) => {
  for (const clean of [cleanProse, cleanIdentifier])
    expect(new Set(hidden.map((each) => clean(`${each}pay${each}roll${each}`)))).toEqual(new Set(["payroll"]));
});

test("lines and tabs stay, in one spelling, and half a character is marked", () => {
  expect(cleanProse("a\r\nb\rc\u2028d\u2029e\n\tf\uD83D")).toBe("a\nb\nc\nd\ne\n\tf\uFFFD");
});

test.each([
  ["Persian", "می\u200Cخواهم کتاب\u200Cها را بخوانم، PDF\u200Cها و ۱۰\u200Cتا ه\u200D.ش"],
  ["Hindi", "क्\u200Dष क्\u200Cष ज़िंदगी श्रीमान्\u200C को"],
  ["Sinhala and Malayalam", "ශ්\u200Dරී ලංකා അവന്\u200D"],
  ["composed Vietnamese", "Tiếng Việt rất đẹp".normalize("NFC")],
  ["decomposed Vietnamese", "Tiếng Việt rất đẹp".normalize("NFD")],
  ["Hebrew with a direction mark", "שלום!\u200F C++"],
  ["a Japanese name's variant", "葛\u{E0100}城"],
  ["signs that NFKC would change", "m² ½ ﬁ Ａ\u00A0™"],
  ["families", "👨\u200D👩\u200D👧\u200D👦 👩🏽\u200D❤\uFE0F\u200D💋\u200D👨🏿 🧑🏻\u200D🤝\u200D🧑🏾"],
  ["keycaps", "1\uFE0F\u20E3 #\uFE0F\u20E3 *\uFE0F\u20E3"],
  ["flags", `🇻🇳 ${["gbeng", "gbsct", "gbwls"].map(flag).join("")} 🏴\u200D☠\uFE0F 🏳\uFE0F\u200D⚧\uFE0F`],
])("%s: prose comes through whole", (_name, text) => {
  expect(cleanProse(text)).toBe(text);
});

test("so does every emoji of one or two parts that this runtime knows", () => {
  const isEmoji = (text: string) => new RegExp(String.raw`^\p{RGI_Emoji}$`, "v").test(text);
  const pictures = range(0xa9, 0x1faff).filter((each) => /\p{Emoji}/u.test(each));
  const singles = pictures.flatMap((each) => ["", "\uFE0F", "🏽"].map((end) => each + end)).filter(isEmoji);
  const ends = ["♀\uFE0F", "➡\uFE0F", "↔\uFE0F", "🦰", "💻", "🔥", "⬛"];
  const pairs = singles.flatMap((first) => ends.map((end) => `${first}\u200D${end}`)).filter(isEmoji);
  expect(singles.length).toBeGreaterThan(1400);
  expect(pairs.length).toBeGreaterThan(100);
  expect([...singles, ...pairs].filter((emoji) => cleanProse(emoji) !== emoji)).toEqual([]);
});

test.each([
  ["a made-up flag", flag("obey"), "🏴"],
  ["a real flag", flag("gbsct") + tags("obey"), flag("gbsct")],
  ["an emoji", "😀\uFE0F\uFE0F\uFE01\u{E0101}\u200D", "😀\uFE0F"],
  ["a Persian letter", "ی\u200C\u200D\u200C\u200Dخ", "ی\u200Cخ"],
  ["Hebrew", "ש\u200F\u200E\u200F\u202E", "ש\u200F"],
])("no message can ride on %s", (_name, text, cleaned) => {
  expect(cleanProse(text)).toBe(cleaned);
});

const pieces = [
  ..."ae1# \n\r\tیשक्葛ᠠ👩🏽❤🏴²ﬁ\u0301\u20E3\u200B\u200C\u200D\u200F\u202E\uFE0F\u180B\u3164\u{E0100}\u{E007F}",
];
const awkward = fc.string({ unit: fc.constantFrom(...pieces, "\uD83D", "\uDC69", tags("gbsct")), maxLength: 12 });

test.each([cleanProse, cleanIdentifier])("%o changes nothing the second time", (clean) => {
  const property = fc.property(fc.oneof(awkward, fc.string({ unit: "binary" })), (text) => {
    expect(clean(clean(text))).toBe(clean(text));
  });
  fc.assert(property, { seed: 5, numRuns: 5000 });
});

// Work in the square of these lengths would not end.
test.each(
  [
    ["joiners", "ی", "\u200C", "ی\u200C"],
    ["tags", "🏴", tags("g"), "🏴"],
    ["direction marks", "ש", `${"a".repeat(41)}\u200F`, `ש${"a".repeat(41 * 200_000)}`],
    ["flags that never end", "", `🏴${tags("gbsc")}`, "🏴".repeat(200_000)],
  ].map(([name, start, piece, cleaned]) => ({ name, start, piece, cleaned })),
)("a long run of $name is cleaned", ({ start, piece, cleaned }) => {
  expect(cleanProse(start + piece.repeat(200_000)) === cleaned).toBe(true);
});

test("an identifier is one line in NFKC, with no joiner", () => {
  const given = [
    "ｓａｌａｒｙ",
    "Area m²",
    "Vie\u0323\u0302t",
    "e\u200B\u0301",
    "a\r\nb\tc",
    "می\u200Cخ",
    "Salary ($)",
  ];
  expect(given.map(cleanIdentifier)).toEqual([
    "salary",
    "Area m2",
    "Vi\u1EC7t",
    "\u00E9",
    "a b c",
    "میخ",
    "Salary ($)",
  ]);
});

test("JSON is cleaned at every depth, keys too, and the original is left alone", () => {
  const given = { "k\u200Bey": ["a\u202E²", { n: 1, none: null }] };
  expect(cleanJson(given)).toEqual({ key: ["a²", { n: 1, none: null }] });
  expect(given["k\u200Bey"][0]).toBe("a\u202E²");
});

test.each([
  "p\u0430yroll",
  "\u03BFffice",
  "с\u0061йт",
  "s\u0561lary",
  "\u13AApple",
  "b\u1438n",
  "\uA4D0ank",
  "\u2D4F\u1438",
])("%s mixes scripts", (name) => expect(hasMixedScripts(name)).toBe(true));

test.each([
  ...[
    "payroll_2026",
    "зарплата",
    "Tiếng Việt".normalize("NFD"),
    "売り上げデータ",
    "Tシャツ",
    "人々",
    "급여明細",
    "IT부서",
  ],
  ...["می\u200Cخواهم", "ज़िंदगी", "name имя", "id_клиента", "Area m²", "Dose (\u00B5g)", "Dose (\u03BCg)", "k\u03A9"],
])("%s does not", (name) => expect(hasMixedScripts(cleanIdentifier(name))).toBe(false));
