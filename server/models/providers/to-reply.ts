import { randomBytes } from "node:crypto";
import type { ContentPart, ToolSet } from "ai";
import { cleanIdentifier, cleanJson, cleanProse } from "@/lib/clean-text";
import type { AssistantMessage, Message } from "@/lib/runner/messages";
import { checkDepth } from "@/lib/storable";
import { metadataKeys, type ProviderSettings } from "./connect-provider";
import { sourceOf } from "./provider-state";

/** What the SDK collected, as a step to store. A call that the SDK calls invalid is kept, for the gate to refuse. */
export function toReply(
  content: ContentPart<ToolSet>[],
  earlier: Message[],
  settings: ProviderSettings,
): AssistantMessage {
  const usedIds = new Set(
    earlier.flatMap((step) => (step.role === "assistant" ? step.toolCalls.map(({ id }) => id) : [])),
  );
  const message: AssistantMessage = { role: "assistant", text: "", toolCalls: [] };
  const parts: { type: string; metadata: unknown; text?: string; length?: number; id?: string }[] = [];

  for (const part of content) {
    const metadata =
      part.type === "tool-approval-request" ? undefined : part.providerMetadata?.[metadataKeys[settings.kind]];
    if (part.type === "reasoning") {
      parts.push({ type: part.type, text: part.text, metadata });
    } else if (part.type === "text") {
      const text = cleanProse(part.text);
      message.text += text;
      parts.push({ type: part.type, length: text.length, metadata });
    } else if (part.type === "tool-call" && !part.providerExecuted) {
      const id = claimId(part.toolCallId, usedIds);
      message.toolCalls.push({ id, name: cleanIdentifier(part.toolName), arguments: cleanInput(part.input) });
      parts.push({ type: part.type, id, metadata });
    }
  }

  if (parts.some((part) => part.type === "reasoning" || part.metadata)) {
    // The SDK's metadata has undefined members.
    message.providerState = JSON.parse(JSON.stringify({ source: sourceOf(settings), parts }));
  }
  return message;
}

/** The model reads its own calls again on the next turn. Arguments too deep to walk become ones that the gate refuses. */
function cleanInput(input: unknown): unknown {
  try {
    checkDepth(input);
    return cleanJson(input);
  } catch {
    return null;
  }
}

/** Some servers number their calls from zero in every reply. A new id has nine characters, as Mistral demands. */
function claimId(offered: string, used: Set<string>): string {
  let id = offered;
  while (!/^[!-~]{1,200}$/.test(id) || used.has(id)) id = randomBytes(5).toString("hex").slice(1);
  used.add(id);
  return id;
}
