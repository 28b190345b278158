export interface Mentionable {
  people: readonly { id: string; name: string; email: string }[];
  agents: readonly { name: string }[];
}

/** Whom `@words` names. `unclear`: several people have that name. */
type Named = { kind: "person"; id: string; name: string } | { kind: "agent" | "unclear"; name: string };

/** `start` is at the `@`. */
export type Mention = Named & { start: number; end: number };

/** An `@` inside a word or an email address starts nothing. Scripts without spaces have no such edge to go by. */
const START = /(?<![\p{Ll}\p{Lu}\p{Nd}_@/])@/gu;
const GOES_ON = /^(?:[\p{Ll}\p{Lu}\p{Nd}_@]|[-.][\p{Ll}\p{Lu}\p{Nd}])/u;

/** By what follows the `@`, in lower case. An agent's name and an address are unique, so they win over a person's name. */
function handlesOf({ people, agents }: Mentionable): Map<string, Named> {
  const handles = new Map<string, Named>();
  for (const { id, name } of people) {
    const handle = name.toLowerCase();
    handles.set(handle, handles.has(handle) ? { kind: "unclear", name } : { kind: "person", id, name });
  }
  for (const { id, name, email } of people) handles.set(email.toLowerCase(), { kind: "person", id, name });
  for (const { name } of agents) handles.set(name.toLowerCase(), { kind: "agent", name });
  return handles;
}

export function findMentions(text: string, known: Mentionable): Mention[] {
  const handles = handlesOf(known);
  const lengths = [...known.people, ...known.agents].map(({ name }) => name.length);
  const longestFirst = [...new Set([...lengths, ...known.people.map(({ email }) => email.length)])].sort(
    (a, b) => b - a,
  );
  const mentions: Mention[] = [];
  for (const { index: start } of text.matchAll(START)) {
    if (start < (mentions.at(-1)?.end ?? 0)) continue;
    for (const end of longestFirst.map((length) => start + 1 + length)) {
      const named = end <= text.length && handles.get(text.slice(start + 1, end).toLowerCase());
      if (!named || GOES_ON.test(text.slice(end, end + 3))) continue;
      mentions.push({ ...named, start, end });
      break;
    }
  }
  return mentions;
}

/** What to write after `@` for this person alone: their name, or their address when the name is also another's. */
export function handleFor(person: Mentionable["people"][number], known: Mentionable): string {
  const named = handlesOf(known).get(person.name.toLowerCase());
  return named?.kind === "person" && named.id === person.id ? person.name : person.email;
}

/** The mention that is being typed at the end of `text`. A name can hold spaces. */
export function mentionBeingTyped(text: string): { start: number; query: string } | undefined {
  const start = [...text.matchAll(START)].at(-1)?.index;
  if (start === undefined) return undefined;
  const query = text.slice(start + 1);
  return /^\s|\n/.test(query) ? undefined : { start, query };
}
