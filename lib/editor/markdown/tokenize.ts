import MarkdownIt, { type StateBlock, type StateCore, type StateInline, type Token } from "markdown-it";
import { CarrelError } from "../../errors";
import { CALLOUT_KINDS } from "../callout";
import { isAllowedLink } from "../links";

/** A level of list counts twice. */
const MAX_DEPTH = 60;
/** Each cell that a short row lacks is filled in, so a small file can describe millions. */
const MAX_BLOCK_TOKENS = 200_000;

export const TOO_MUCH = "That Markdown has too many parts for one room. Split it into several files.";

type BlockRule = (state: StateBlock, startLine: number, endLine: number, silent: boolean) => boolean;

function builtIn(name: string): BlockRule {
  const { ruler } = new MarkdownIt().block;
  ruler.enableOnly(name);
  return ruler.getRules("")[0] as BlockRule;
}

const [paragraph, reference, table] = [builtIn("paragraph"), builtIn("reference"), builtIn("table")];

function lineAt(state: StateBlock, line: number): string {
  return state.getLines(line, line + 1, state.blkIndent, false);
}

/** Past its own limit, the parser would drop the rest of the text without a word. */
const withinLimits: BlockRule = ({ level, tokens }) => {
  if (level >= MAX_DEPTH) throw new CarrelError("too_large", "That Markdown is nested too deeply.");
  if (tokens.length > MAX_BLOCK_TOKENS) throw new CarrelError("too_large", TOO_MUCH);
  return false;
};

/** A footnote is a paragraph. One of a single word would otherwise define a link. */
const footnote: BlockRule = (state, startLine, endLine, silent) =>
  /^ {0,3}\[\^[^\s\]]{1,100}\]:/.test(lineAt(state, startLine)) &&
  (silent || paragraph(state, startLine, endLine, false));

const definitionWithSource: BlockRule = (state, startLine, endLine, silent) => {
  if (!reference(state, startLine, endLine, silent)) return false;
  const token = state.tokens.at(-1);
  if (token && !silent) token.content = state.getLines(startLine, state.line, state.blkIndent, false);
  return true;
};

function countCells(row: string): number {
  return row
    .trim()
    .replace(/^\||\\\||\|$/g, "")
    .split("|").length;
}

/** Markdown drops the cells beyond a table's head, so such a table is kept as it was written. */
const tableOrSource: BlockRule = (state, startLine, endLine, silent) => {
  const before = state.tokens.length;
  if (!table(state, startLine, endLine, silent)) return false;
  if (silent) return true;
  const source = state.getLines(startLine, state.line, state.blkIndent, false);
  const [, columns = 0, ...rows] = source.split("\n").map(countCells);
  if (rows.every((cells) => cells <= columns)) return true;
  state.tokens.length = before;
  Object.assign(state.push("fence", "code", 0), { info: "markdown", content: source });
  return true;
};

/** As on GitHub, three tildes or more strike nothing out. */
function longTildes(state: StateInline, silent: boolean): boolean {
  let end = state.pos;
  while (end < state.posMax && state.src[end] === "~") end += 1;
  if (end - state.pos < 3) return false;
  if (!silent) state.pending += state.src.slice(state.pos, end);
  state.pos = end;
  return true;
}

const MARKERS: Record<string, RegExp | undefined> = {
  blockquote_open: new RegExp(`^\\[!(${CALLOUT_KINDS.join("|")})\\][ \\t]*(?:\\n|$)`, "i"),
  list_item_open: /^\[([ xX])\](?:\s+|$)/,
};

/** Moves a callout's kind and a task's tick from the text to `meta.marker`, while an escaped one can still be told apart. */
function liftMarkers({ tokens }: StateCore): void {
  for (const [index, token] of tokens.entries()) {
    const text = tokens[index + 1]?.type === "paragraph_open" ? tokens[index + 2] : undefined;
    // A numbered list has no boxes to tick.
    const found = text && !/[.)]/.test(token.markup) && MARKERS[token.type]?.exec(text.content);
    if (!found) continue;
    token.meta = { marker: found[1] };
    text.content = text.content.slice(found[0].length);
  }
}

type Clean = (text: string) => string;

/** A reference such as `&#x202E;` spells a character that a cleaning of the source did not meet. */
function cleanReferences(tokens: Token[], clean: Clean): void {
  for (const token of tokens) {
    if (token.info === "entity") token.content = clean(token.content);
    for (const attribute of token.attrs ?? []) if (typeof attribute[1] === "string") attribute[1] = clean(attribute[1]);
    cleanReferences(token.children ?? [], clean);
  }
}

const parser = new MarkdownIt({ html: true, linkify: true, maxNesting: MAX_DEPTH + 4 });
parser.validateLink = isAllowedLink;
parser.normalizeLink = parser.normalizeLinkText = (address) => address;
parser.block.ruler.before("table", "within_limits", withinLimits);
parser.block.ruler.at("table", tableOrSource, { alt: ["paragraph", "reference"] });
parser.block.ruler.at("reference", definitionWithSource);
parser.block.ruler.before("reference", "footnote", footnote, { alt: ["paragraph"] });
parser.inline.ruler.before("strikethrough", "long_tildes", longTildes);
parser.core.ruler.before("inline", "lift_markers", liftMarkers);
parser.core.ruler.after("inline", "clean_references", ({ tokens, env }) => {
  const { clean } = env as { clean?: Clean };
  if (clean) cleanReferences(tokens, clean);
});
parser.core.ruler.disable("strip_references");

// As on GitHub, "www.example.com" is a link and "notes.md" is not.
const findLinks = parser.linkify.match.bind(parser.linkify);
parser.linkify.set({ fuzzyLink: true, fuzzyEmail: true }).add("//", null).add("ftp:", null);
parser.linkify.match = (text) => findLinks(text)?.filter(({ schema, raw }) => schema || /^www\./i.test(raw)) ?? [];

/** CommonMark with GitHub's additions, in time that grows in step with the text. */
export function tokenize(markdown: string, clean?: Clean): Token[] {
  return parser.parse(markdown, { clean });
}

export const unescapeText = (text: string): string => parser.utils.unescapeAll(text);
