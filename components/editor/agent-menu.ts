import type { Extension } from "@tiptap/core";
import { Sparkles } from "lucide-react";
import { describeProvider } from "../blocks/describe-provider";
import type { Agent } from "./ask-agent";
import { suggestionMenu } from "./suggestion-menu";

export function agentMenu(agents: () => Agent[]): Extension {
  return suggestionMenu({
    name: "agentMenu",
    label: "Agents",
    char: "@",
    allowedAt: ({ parent, parentOffset }) => parent.type.name === "paragraph" && parentOffset === 0,
    items: () =>
      agents().map(({ name, provider }) => ({
        label: name,
        detail: describeProvider(provider),
        icon: Sparkles,
        apply: (chain) =>
          chain.insertContent([
            { type: "agentMention", attrs: { name } },
            { type: "text", text: " " },
          ]),
      })),
  });
}
