import type { JournalLine } from "@/lib/journal/entry";
import { runOf, textOf, type Words, wordsOf } from "./entry-words";
import { ID_KEY, type Names } from "./read-names";
import { sentences } from "./sentences";

export interface EntryView extends JournalLine {
  sentence: string;
  /** The actor and the details, with names in place of the ids that have one. */
  facts: { name: string; value: string }[];
  runId: string | null;
}

const ways: Record<string, string> = { "sign-in": "in a browser", "api-key": "with an API key" };

/** "scopeFieldIds" reads as "Scope fields", and "room.file_deleted" as "Room file deleted". */
function spellOut(code: string): string {
  const words = code
    .replace(/Id(s?)$/, "$1")
    .replace(/[._-]|(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase();
  return `${words.charAt(0).toUpperCase()}${words.slice(1)}`;
}

function plainSentence({ type, details }: JournalLine, words: Words): string {
  const about = [details.tool && words.tool, details.datasetId && words.dataset, details.roomId && words.room];
  const objects = about.filter(Boolean).join(", ");
  return `${spellOut(type)}${objects && `: ${objects}`}, by ${words.who}`;
}

export function describeEntry(entry: JournalLine, names: Names): EntryView {
  const { type, actor, details } = entry;
  const words = wordsOf(entry, names);
  const nameOf = (detail: string, value: unknown): string => {
    const text = textOf(value);
    if (typeof value === "boolean") return value ? "yes" : "no";
    if (/fieldIds?$/i.test(detail)) return names.get(`${textOf(details.datasetId)} ${text}`) ?? text;
    return ID_KEY.test(detail) ? (names.get(text) ?? text) : text;
  };
  const facts = Object.entries(details)
    .filter(([detail]) => detail !== "runId")
    .map(([detail, value]) => ({
      name: spellOut(detail),
      value:
        [value]
          .flat()
          .map((each) => nameOf(detail, each))
          .join(", ") || "none",
    }));
  const way = ways[actor.via ?? ""];
  const sentence = sentences[type]?.(words) ?? plainSentence(entry, words);
  return {
    ...entry,
    sentence: sentence.replace(/^(an agent|someone)/, (start) => spellOut(start)),
    facts: [{ name: "By", value: way ? `${words.who}, ${way}` : words.who }, ...facts],
    runId: runOf(entry) ?? null,
  };
}
