import type { Node } from "@tiptap/pm/model";
import { textAttribute } from "./agent-nodes";

export interface Question {
  agent: string;
  /** Empty until something follows the agent's name. */
  question: string;
  /** Where the name stands in the paragraph, when it was typed or pasted as plain text. */
  typedName?: { from: number; to: number };
}

function leafText(leaf: Node): string {
  if (leaf.type.name === "image") return textAttribute(leaf.attrs, "alt");
  return ["agentMention", "personMention"].includes(leaf.type.name) ? `@${textAttribute(leaf.attrs, "name")}` : "\n";
}

/** What a paragraph asks, if it starts with a mention or with the name of one of the agents after an "@". */
export function questionIn(paragraph: Node, agents: readonly string[]): Question | undefined {
  const first = paragraph.firstChild;
  if (paragraph.type.name !== "paragraph" || !first) return undefined;
  const rest = (from: number): string => paragraph.textBetween(from, paragraph.content.size, "", leafText);
  const tidy = (text: string): string => text.replace(/^[\s,:]+/, "").trim();
  if (first.type.name === "agentMention") return { agent: textAttribute(first.attrs, "name"), question: tidy(rest(1)) };

  const from = /^\s*(?=@)/.exec(first.text ?? "")?.[0].length;
  if (from === undefined) return undefined;
  const text = rest(from + 1);
  const isNamed = (name: string): boolean =>
    text.slice(0, name.length).toLowerCase() === name.toLowerCase() && /^([\s,:]|$)/.test(text.slice(name.length));
  const agent = agents.find(isNamed);
  if (agent === undefined) return undefined;
  return { agent, question: tidy(text.slice(agent.length)), typedName: { from, to: from + 1 + agent.length } };
}
