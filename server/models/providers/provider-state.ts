import { z } from "zod";
import type { ProviderSettings } from "./connect-provider";

const metadata = z.record(z.string(), z.json()).optional();

/**
 * The order of a reply's parts, with the reasoning and signatures that the provider wants back. Text and tool calls
 * are only pointed at, so the message itself stays the one record of what the model said.
 */
export const providerStateSchema = z.object({
  source: z.string(),
  parts: z.array(
    z.discriminatedUnion("type", [
      z.object({ type: z.literal("reasoning"), text: z.string(), metadata }),
      z.object({ type: z.literal("text"), length: z.int().min(0), metadata }),
      z.object({ type: z.literal("tool-call"), id: z.string(), metadata }),
    ]),
  ),
});
export type StatePart = z.infer<typeof providerStateSchema>["parts"][number];

/** Signatures are valid only for the model that made them. */
export function sourceOf({ kind, model }: ProviderSettings): string {
  return `${kind}:${model}`;
}
