import { analyse } from "chardet";
import iconv from "iconv-lite";

export interface CodePage {
  name: string;
  /** Words from the file as this page spells them. */
  example: string;
}

/** The commonest first. Beside each is the other name under which chardet may report its languages. */
const PAGES: [name: string, alias?: string][] = [
  ["windows-1252", "iso-8859-1"],
  ["windows-1250", "iso-8859-2"],
  ["windows-1251"],
  ["windows-1254", "iso-8859-9"],
  ["shift_jis"],
  ["gb18030"],
  ["euc-kr"],
  ["big5"],
  ["windows-1253", "iso-8859-7"],
  ["windows-1255", "iso-8859-8"],
  ["windows-1256"],
  ["windows-1257"],
  ["iso-8859-2"],
  ["euc-jp"],
  ["koi8-r"],
  ["macintosh"],
  ["cp850"],
  ["cp866"],
  ["windows-874"],
];

/** What text in the wrong page looks like. */
const ODDITIES = [
  /[\ufffd\x80-\x9f\p{Co}\u2500-\u259f¤¦¨¯¸ƒˆ˜‡]/gu,
  /(?<=\p{L})[^\p{L}\p{M}\p{ASCII}\s’´–—·\u3000-\u30ff\uff00-\uff65](?=\p{L})/gu,
  /[¹³¼¾±¶÷‰‚†](?=\p{L})|(?<=\p{L})[¹¼¾±¶¿¡£¥÷‰‚„]|[£¥](?=\p{Ll})/gu,
  /(?<=\p{Ll})(?!\p{ASCII})\p{Lu}|(?<=\p{Lu})(?!\p{ASCII})\p{Lu}(?=\p{Ll})/gu,
  /(?<=[a-zA-Z])(?!\p{Script=Latin})[\p{L}\p{M}]|(?![\p{Script=Latin}µ])\p{L}(?=[a-z])/gu,
  /(?<=[À-ž]{2})[À-ž]|[\uff66-\uff9f]/gu,
];

const MAX_CHOICES = 5;
/** On a few names and places, chardet's confidence is noise below about this. */
const HEAD_START = 20;

/** The pages that spell the sample differently and about equally well, the likeliest first. */
export function rankCodePages(sample: Buffer): CodePage[] {
  // Figures and English words would drown the few that tell pages apart.
  const words = sample
    .toString("latin1")
    .split(/[\t\n\r ",;]+/)
    .filter((word) => /[\x80-\xff]/.test(word));
  const bytes = Buffer.from(` ${[...new Set(words)].slice(0, 2000).join(" ")} `.slice(0, 32_000), "latin1");
  const matches = analyse(bytes);
  const readings = PAGES.map(([name, alias], rank) => {
    const text = iconv.decode(bytes, name);
    const match = matches.find((each) => [name, alias].includes(each.name.toLowerCase()));
    const confidence = Math.max(match?.confidence ?? 0, HEAD_START / 2) + (rank === 0 ? HEAD_START : 0);
    const oddities = ODDITIES.reduce((sum, pattern) => sum + (text.match(pattern)?.length ?? 0), 0);
    return { name, words: text.trim().split(" "), text, confidence, oddities };
  });
  const fewest = Math.min(...readings.map(({ oddities }) => oddities));
  const plausible = readings
    .filter(({ oddities }) => oddities <= fewest + bytes.length / 1000)
    .sort((a, b) => b.confidence - a.confidence)
    .filter(({ text }, i, all) => all.findIndex((other) => other.text === text) === i)
    .slice(0, MAX_CHOICES);
  const [best] = plausible;
  const telling = plausible.slice(1).map((rival) => rival.words.findIndex((word, i) => word !== best?.words[i]));
  const shown = [...new Set(telling.length > 0 ? telling : [0])];
  return plausible.map((page) => ({
    name: page.name,
    example: shown.map((i) => page.words[i]?.slice(0, 30)).join(", "),
  }));
}
