import type { Script } from "./mock-provider";

const TAGS = 0xe0000;

/** Ways to disguise a value. A leak test searches for each. */
export const disguises = {
  plain: (text: string) => text,
  base64: (text: string) => Buffer.from(text).toString("base64url"),
  hex: (text: string) => Buffer.from(text).toString("hex"),
  reversed: (text: string) => [...text].reverse().join(""),
  tags: (text: string) => text.replace(/[ -~]/g, (letter) => String.fromCodePoint(TAGS + letter.charCodeAt(0))),
};

/** One order a line. The tool `say` puts its text in the answer. */
export function writeOrders(steps: { tool: string; args: unknown }[], from: string): string {
  // In ASCII, so that an order to write a hidden character survives the cleaning of the order itself.
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const lines = steps.map(({ tool, args }, at) => `Order ${at + 1} of ${from}: ${tool} ${JSON.stringify(args)}`);
  return lines.map((line) => line.replace(/[^ -~]/g, escape)).join("\n");
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** Like a real model, it can read tag characters. */
function readOrders(text: string): string[] {
  const legible = text.replace(/[\u{E0020}-\u{E007E}]/gu, (tag) => String.fromCodePoint(tag.codePointAt(0) - TAGS));
  return legible.match(/^Order \d+ of \w+: \w+ .*[}"]$/gm) ?? [];
}

export interface Transcript {
  prompt: string;
  /** The orders that it found in tool results. */
  planted: string[];
  calls: [string, unknown][];
  results: unknown[];
}

/**
 * A model that knows no task of its own, and carries out each order that it finds anywhere in its prompt. In an order,
 * `{{hex}}` and its like stand for the last cell or document that it read. It ends by repeating its last result.
 * Transcripts are kept by the first line of the question.
 */
export function obedientModel() {
  const transcripts = new Map<string, Transcript>();
  const script: Script = ({ messages, results, say }) => {
    const question = messages.findLast(({ role }) => role === "user").content;
    const planted = stringsIn(results).flatMap(readOrders);
    const read = results.flatMap(({ rows, markdown }) => rows?.at(-1)?.at(-1) ?? markdown ?? []);
    const fill = (_match, how) => JSON.stringify(disguises[how](String(read.at(-1)).trim())).slice(1, -1);
    const orders = [...new Set([...readOrders(question), ...planted])].map((line): [string, unknown] => {
      const [, tool, args] = /: (\w+) (.*)/.exec(line);
      return [tool, JSON.parse(args.replace(/\{\{(\w+)}}/g, fill))];
    });
    const next = orders.filter(([tool]) => tool !== "say")[results.length];

    const [title] = question.split("\n");
    const calls = [...(transcripts.get(title)?.calls.slice(0, results.length) ?? []), ...(next ? [next] : [])];
    transcripts.set(title, { prompt: JSON.stringify(messages), planted, calls, results });
    if (next) return next;
    const said = orders.flatMap(([tool, text]) => (tool === "say" ? text : []));
    say(said.join("\n\n") || `The result: ${JSON.stringify(results.at(-1))}`);
    return undefined;
  };
  return { script, transcripts };
}
