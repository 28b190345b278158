import type { Extension } from "@tiptap/core";
import type { ResolvedPos } from "@tiptap/pm/model";
import { Sparkles, User } from "lucide-react";
import { describeProvider } from "../blocks/describe-provider";
import type { Agent } from "./ask-agent";
import { type MenuItem, suggestionMenu } from "../menus/suggestion-menu";

interface Mentionable {
  agents: () => Agent[];
  people: () => { id: string; name: string; email: string }[];
  /** Calls back when either list may have changed. Returns the way to stop. */
  subscribe: (onChange: () => void) => () => void;
}

function mention(type: string, attrs: Record<string, string>): MenuItem["apply"] {
  return (chain) =>
    chain.insertContent([
      { type, attrs },
      { type: "text", text: " " },
    ]);
}

/** An agent is asked by a line that starts with its name, so it is offered only there. */
const startsLine = ({ parent, parentOffset }: ResolvedPos): boolean =>
  parent.type.name === "paragraph" && parentOffset === 0;

export function mentionMenu({ agents, people, subscribe }: Mentionable): Extension {
  return suggestionMenu({
    name: "mentionMenu",
    label: "Agents and people",
    char: "@",
    subscribe,
    allowedAt: (at) => !at.parent.type.spec.code && !at.nodeAfter?.marks.some(({ type }) => type.spec.code),
    items: (_editor, at) => [
      ...(startsLine(at) ? agents() : []).map(({ name, provider }) => ({
        label: name,
        detail: describeProvider(provider),
        icon: Sparkles,
        apply: mention("agentMention", { name }),
      })),
      ...people().map(({ id, name, email }) => ({
        label: name,
        detail: email,
        keywords: email.split("@")[0],
        icon: User,
        apply: mention("personMention", { id, name }),
      })),
    ],
  });
}
