/** Accents of Latin, Greek and Cyrillic, the optional vowels of Hebrew and Arabic, and what has no width. */
const IGNORED = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u05bf-\u05c7]|[\u064b-\u065f]|[\u0640\u00ad\0\p{Cf}]/gu;

/** Letters that Unicode does not decompose, and that people type without their stroke or in another form. */
const SPELLINGS: Record<string, string> = {
  ß: "ss",
  ς: "σ",
  ı: "i",
  ł: "l",
  đ: "d",
  ø: "o",
  æ: "ae",
  œ: "oe",
  "’": "'",
  ي: "ی",
  ك: "ک",
};
const SPELT = new RegExp(`[${Object.keys(SPELLINGS).join("")}]`, "gu");

/** The form in which text is compared. It keeps every line break, and adds none. */
export function fold(text: string): string {
  return text
    .toWellFormed()
    .normalize("NFKD")
    .toLowerCase()
    .replace(IGNORED, "")
    .replace(SPELT, (letter) => SPELLINGS[letter] ?? letter)
    .replace(/[^\S\n]/gu, " ")
    .normalize("NFC");
}

export const MAX_TERMS = 12;

/** A search's folded words, and its phrases in quotes. Each is found anywhere, so a language needs no spaces. */
export function searchTerms(text: string): string[] {
  const parts = [...fold(text).matchAll(/["“”]([^"“”]+)["“”]|[^\s"“”]+/gu)];
  return [...new Set(parts.map(([word, phrase = word]) => phrase.trim().replace(/\s+/g, " ")))].filter(Boolean);
}

/** A table shows 1,234 for the cell 1234, and people search for what they see. */
export function withoutGrouping(term: string): string {
  return term.replace(/(?<=\d),(?=\d{3}(?!\d))/g, "");
}
