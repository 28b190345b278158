const BOOLEAN_PAIRS = [
  ["true", "false"],
  ["yes", "no"],
  ["y", "n"],
  ["t", "f"],
  ["wahr", "falsch"],
  ["ja", "nein"],
  ["vrai", "faux"],
  ["oui", "non"],
  ["verdadero", "falso"],
  ["sí", "no"],
] as const;

const BOOLEANS = new Map<string, string>();
for (const [yes, no] of BOOLEAN_PAIRS) {
  for (const [word, value] of Object.entries({ [yes]: "true", [no]: "false" })) {
    const upper = word.toUpperCase();
    for (const spelling of [word, upper, upper.charAt(0) + word.slice(1)]) BOOLEANS.set(spelling, value);
  }
}

/** The canonical value. */
export function readBoolean(text: string): string | undefined {
  return text.length > 9 ? undefined : BOOLEANS.get(text);
}

const MARKER =
  /^(?:null|\(null\)|nil|none|nan|nat|n\/?a|n\.[ad]\.|<na>|\\N|missing|\p{Sc}? *[-–—]{1,3}|\.{1,3}|\?|\*{1,12}|#(?:n\/a|nv|div\/0!|value!|ref!|num!|null!|name\?))$/iu;

/** Means "no value" among numbers, dates or booleans. */
export function isNullMarker(text: string): boolean {
  return text.length <= 12 && MARKER.test(text);
}

/** Means "no value" even among words, where NA may be Namibia, None an answer and Null a surname. */
export function isCertainNull(text: string): boolean {
  return text.length === 4
    ? text === "NULL" || text === "null" || text === "#N/A"
    : text.length === 2 && text === "\\N";
}
