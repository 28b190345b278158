/** Characters that a reader cannot see, or that change how their neighbours are shown. */
const HIDDEN = String.raw`[[\p{Cc}\p{Default_Ignorable_Code_Point}\uFFF9-\uFFFB]--[\n\t]]`;

function lettersOf(scripts: string): string {
  const classes = scripts.split(" ").map((script) => String.raw`\p{Script_Extensions=${script}}`);
  return String.raw`[[${classes.join("")}]--${HIDDEN}]`;
}

const RIGHT_TO_LEFT = lettersOf("Arabic Hebrew Syriac Thaana Nko");
const JOINING = lettersOf(
  "Arabic Syriac Nko Mongolian Devanagari Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala Myanmar Khmer Tibetan",
);

/** Where a hidden character is part of the spelling. Each needs a visible one before it, so none can form a run. */
const SPELLING = [
  String.raw`\p{RGI_Emoji_Tag_Sequence}`,
  String.raw`(?<=\p{Extended_Pictographic}[\uFE0F\p{Emoji_Modifier}]?)\u200D(?=\p{Extended_Pictographic})`,
  String.raw`(?<=\p{Extended_Pictographic})[\uFE0E\uFE0F]`,
  String.raw`(?<=[0-9#*])\uFE0F(?=\u20E3)`,
  String.raw`(?<=${JOINING})[\u200C\u200D]`,
  String.raw`(?<=[\p{L}\p{N}\p{P}])\u200C(?=${JOINING})`,
  String.raw`(?<=${RIGHT_TO_LEFT}[^${HIDDEN}\n]{0,40})[\u200E\u200F\u061C]`,
  String.raw`(?<=\p{Ideographic})[\uFE00-\uFE02\u{E0100}-\u{E011F}]`,
  String.raw`(?<=${lettersOf("Mongolian")})[\u180B-\u180F]`,
];

const ANY_HIDDEN = new RegExp(HIDDEN, "gv");
const HIDDEN_IN_PROSE = new RegExp(String.raw`(?=${HIDDEN}|\u{1F3F4})(?:(${SPELLING.join("|")})|${HIDDEN})`, "gv");

/** Text as a person would see it, so that nothing can be said to a model or an approver out of sight. */
export function cleanProse(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(HIDDEN_IN_PROSE, "$1");
}

/** A name has one spelling: on one line, with nothing hidden, in NFKC. */
export function cleanIdentifier(text: string): string {
  return cleanProse(text)
    .replace(ANY_HIDDEN, "")
    .replace(/[\n\t]/g, " ")
    .normalize("NFKC");
}

/** A copy of a JSON value with each string cleaned. `clean` is told the key that the string stands under. */
export function cleanJson(
  value: unknown,
  clean: (text: string, key: string) => string = cleanProse,
  key = "",
): unknown {
  if (typeof value === "string") return clean(value, key);
  if (Array.isArray(value)) return value.map((item) => cleanJson(item, clean, key));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [cleanIdentifier(name), cleanJson(item, clean, name)]),
  );
}

const SCRIPTS = (
  "Latin Cyrillic Greek Armenian Georgian Cherokee Coptic Hebrew Arabic Devanagari Bengali Gurmukhi Gujarati Tamil " +
  "Telugu Kannada Malayalam Thai Lao Ethiopic Khmer Myanmar Sinhala Tibetan Tifinagh Lisu Canadian_Aboriginal"
)
  .split(" ")
  .map((script) => new RegExp(String.raw`\p{Script=${script}}`, "u"));
/** Chinese, Japanese and Korean mix their own scripts, and take Latin into a word. */
const EAST_ASIAN = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Script=Bopomofo}]/u;

function scriptOf(letter: string): number | [] {
  // NFKC makes Greek letters of the signs for micro and ohm.
  if (/[\p{Script=Common}\p{Script=Inherited}\u03BC\u03A9]/u.test(letter)) return [];
  return EAST_ASIAN.test(letter) ? 0 : SCRIPTS.findIndex((script) => script.test(letter));
}

/** Whether one word draws on two scripts, as a look-alike of a known name does. */
export function hasMixedScripts(identifier: string): boolean {
  if (/^[ -~]*$/.test(identifier)) return false;
  const words = identifier.match(/[\p{L}\p{M}]+/gu) ?? [];
  return words.some((word) => new Set(Array.from(word).flatMap(scriptOf)).size > 1);
}
