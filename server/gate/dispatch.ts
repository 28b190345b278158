import { once } from "node:events";
import { cleanJson, cleanProse } from "@/lib/clean-text";
import { CarrelError } from "@/lib/errors";
import type { Permit } from "./admit";
import type { Tool } from "./define-tool";
import type { ToolContext, ToolResult } from "./tool-result";

/** Runs a permitted call within its time, and cleans what a model is to read of it. */
export async function dispatch(tool: Tool, permit: Permit, context: ToolContext): Promise<ToolResult> {
  const { name, timeoutMs, idempotent } = tool.contract;
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), timeoutMs);
  const timedOut = async (): Promise<never> => {
    await once(deadline.signal, "abort");
    const doubt = idempotent ? "" : " It may have taken effect all the same.";
    throw new CarrelError("unavailable", `${name} gave no answer within ${timeoutMs / 1000} seconds.${doubt}`);
  };
  try {
    const signal = AbortSignal.any([context.signal, deadline.signal]);
    const result = await Promise.race([timedOut(), tool.run(permit, { ...context, signal })]);
    if (result.kind === "waiting") return result;
    // The built-in analyst is no model, and must spell a value exactly as it is stored.
    const product = result.product.map((given) => ({
      ...given,
      output: context.destination ? cleanJson(given.output) : given.output,
      summary: cleanProse(given.summary),
    }));
    return { kind: "done", product };
  } finally {
    clearTimeout(timer);
  }
}
