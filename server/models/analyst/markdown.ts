const LONGEST = 200;

/** Users' text as inert Markdown, for the middle of a line. Signs that do nothing where they stand are left alone. */
export function escape(text: string): string {
  const line = text.replace(/\s+/g, " ");
  const short = line.length > LONGEST ? `${line.slice(0, LONGEST).replace(/\p{Surrogate}$/u, "")}…` : line;
  return escapeWhole(short);
}

/** For the host's own messages, which are bounded, and whose end may hold an approver's note. */
export function escapeWhole(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*[\]<>|~@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)|:(?=\/\/)|(?<=www)\./giu, "\\$&");
}

export function quote(text: string): string {
  return `“${escape(text)}”`;
}

export function joinWords(items: readonly string[], last: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1) ?? ""}`;
}

export function bullets(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
