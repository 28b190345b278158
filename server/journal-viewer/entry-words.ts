import type { JournalLine } from "@/lib/journal/entry";
import type { Names } from "./read-names";

/** One entry's parts, as they read in a sentence. A part that is missing reads as "" or as a plain description. */
export interface Words {
  /** Who acted: a person, an agent for a person, or Carrel. */
  who: string;
  /** The run's agent, as in "@analyst". */
  agent: string;
  dataset: string;
  room: string;
  model: string;
  tool: string;
  text: (detail: string) => string;
  person: (detail: string) => string;
  fields: (detail: string) => string;
}

const MAX_FIELDS = 6;

export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  if (value === null || value === undefined) return "";
  return typeof value === "string" ? value : JSON.stringify(value);
}

export function runOf({ actor, details }: JournalLine): string | undefined {
  return actor.runId ?? (textOf(details.runId) || undefined);
}

export function wordsOf(entry: JournalLine, names: Names): Words {
  const { actor, details } = entry;
  const text = (detail: string): string => textOf(details[detail]);
  const named = (detail: string, noun: string, otherwise: string): string => {
    const name = names.get(text(detail));
    return name === undefined ? otherwise : `${noun}“${name}”`;
  };
  const agentName = text("agent") || names.get(runOf(entry) ?? "");
  const agent = agentName ? `@${agentName}` : "an agent";
  const player = actor.playedBy && ` (played by ${names.get(actor.playedBy) ?? "the operator"})`;
  const member = actor.personId ? `${names.get(actor.personId) ?? "someone"}${player ?? ""}` : "Carrel";
  const person = actor.kind === "operator" ? (names.get(actor.personId ?? "") ?? "The operator") : member;
  // A person decides on a run's call, and starts the run, in their own name.
  const byAgent = actor.runId && !/^(call\.|run\.started)/.test(entry.type);
  return {
    who: byAgent ? `${agent} for ${person}` : person,
    agent,
    dataset: named("datasetId", "", "a dataset"),
    room: named("roomId", "", "a room that you cannot open"),
    model: named("modelId", "the model ", "the built-in analyst"),
    tool: text("tool") || "an unknown tool",
    text,
    person: (detail) => names.get(text(detail)) ?? "someone",
    fields(detail) {
      const ids = [details[detail] ?? []].flat().map(textOf);
      const listed = ids.slice(0, MAX_FIELDS).map((id) => names.get(`${text("datasetId")} ${id}`) ?? "a deleted field");
      return ids.length > MAX_FIELDS ? `${ids.length} fields` : listed.join(", ");
    },
  };
}
