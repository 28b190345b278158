export type PatternKind = "file" | "endpoint" | "exec";

export interface Pattern {
  kind: PatternKind;
  text: string;
  /** Literal text and wildcards, in order. */
  pieces: string[];
}

/** Two stars that make a whole segment take their slash with them, so that they can stand for no folder at all. */
const PIECE = /(?<=^|\/)\*{2,}\/|\*+|[^*]+/g;

export function compilePattern(kind: PatternKind, written: string): Pattern {
  const text = kind === "endpoint" ? written.toLowerCase() : written;
  return { kind, text, pieces: text.match(PIECE) ?? [] };
}

/** Given each place in the text at which the piece may start, finds each place at which it may end. */
function advance(piece: string, text: string, starts: Uint8Array): Uint8Array {
  const ends = new Uint8Array(starts.length);
  let started = false;
  for (let at = starts.indexOf(1); at <= text.length; at++) {
    if (!piece.startsWith("*")) {
      if (starts[at] && text.startsWith(piece, at)) ends[at + piece.length] = 1;
      continue;
    }
    const afterSlash = text[at - 1] === "/";
    if (piece === "*" && afterSlash) started = false;
    if (starts[at]) started = true;
    if (starts[at] || (started && (afterSlash || !piece.endsWith("/")))) ends[at] = 1;
  }
  return ends;
}

/** Never backtracks: the time is at most the pattern's length times the text's. */
function matchesWhole({ pieces }: Pattern, text: string): boolean {
  let places: Uint8Array = new Uint8Array(text.length + 1).fill(1, 0, 1);
  for (const piece of pieces) {
    places = advance(piece, text, places);
    if (!places.includes(1)) return false;
  }
  return places[text.length] === 1;
}

/** The endpoint's host, with its port and without. */
function hostsOf(endpoint: string): string[] {
  const [host = ""] = endpoint.replace(/^[a-z][a-z\d+.-]*:\/\/(?:[^/?#]*@)?/, "").split(/[/?#]/, 1);
  const bare = /^(\[[^\]]*\]|[^:]*):\d+$/.exec(host)?.[1];
  return bare === undefined ? [host] : [host, bare];
}

export function matchesPattern(pattern: Pattern, target: string): boolean {
  const text = pattern.kind === "endpoint" ? target.toLowerCase() : target;
  if (pattern.kind === "file" || pattern.text.includes("/")) return matchesWhole(pattern, text);
  if (pattern.kind === "exec") return matchesWhole(pattern, text.slice(text.lastIndexOf("/") + 1));
  return hostsOf(text).some((host) => matchesWhole(pattern, host));
}
