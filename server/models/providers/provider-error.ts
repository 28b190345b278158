import type { FinishReason } from "ai";
import { CarrelError } from "@/lib/errors";
import { networkReason } from "../../platform/network-reason";
import { baseUrlOf, type ProviderSettings } from "./connect-provider";
import { isObject } from "./portable-schema";

/**
 * One sentence for whatever the SDK reported. The original is never attached as a cause: it holds the whole request
 * and response. `replying` says whether the provider had begun its reply.
 */
export function providerError(error: unknown, settings: ProviderSettings, replying: boolean): CarrelError {
  const chain = causesOf(error);
  const refusal = chain.find((link) => link instanceof CarrelError);
  return refusal ?? new CarrelError("provider_error", explain(chain, settings, replying));
}

/** A reply that ended early must not pass for a whole one. */
export function unfinishedError(reason: FinishReason, settings: ProviderSettings): CarrelError {
  const sentences: Partial<Record<FinishReason, string>> = {
    length: "The model reached its length limit before it finished its reply.",
    "content-filter": `The content filter at ${hostOf(settings)} stopped the reply.`,
  };
  return new CarrelError("provider_error", sentences[reason] ?? `The reply from ${hostOf(settings)} broke off.`);
}

function explain(chain: Record<string, unknown>[], settings: ProviderSettings, replying: boolean): string {
  const host = hostOf(settings);
  const said = providerSaid(chain, settings);
  const saying = said ? `: ${said}` : ".";
  const status = statusOf(chain);

  // These two are not quoted, since providers repeat part of the key. Google reports a bad key as a bad request.
  if (status === 401 || (status === 400 && /api key (not valid|expired)|(invalid|incorrect) api key/i.test(said))) {
    return settings.apiKey ? `${host} did not accept the API key.` : `${host} needs an API key.`;
  }
  if (status === 403) return `${host} refused access: check that the API key may use "${settings.model}".`;
  if (status === 404) return `${host} does not know the model "${settings.model}", or the address is wrong.`;
  if (status === 429) return `The rate limit or quota at ${host} has been reached${saying}`;
  if (status >= 500) return `${host} failed with status ${status}${saying}`;
  if (status >= 400) return `${host} refused the request with status ${status}${saying}`;
  if (status >= 300) return `${host} answered with a redirect, which Carrel does not follow: give the final address.`;
  if (said) return `${host} reported an error: ${said}`;
  if (replying) return `The reply from ${host} broke off.`;

  const code = chain.map((link) => link.code).find((value) => typeof value === "string");
  if (!code)
    return `${host} did not answer as a model provider of the kind "${settings.kind}": check the address and kind.`;
  return `${host} could not be reached: ${networkReason(code)}.`;
}

function statusOf(chain: Record<string, unknown>[]): number {
  const call = chain.find((link) => typeof link.statusCode === "number");
  // The Anthropic package reports its own failure to parse a stream's first event as a status of 500.
  const invented = typeof call?.responseBody === "string" && /"name":"AI_\w+Error"/.test(call.responseBody);
  return call && !invented ? Number(call.statusCode) : 200;
}

/**
 * The message of an error that came in the provider's own format: the SDK gives a failed call `data`, and reports a
 * plain object from a stream, only then. Any other text could be some unrelated server's page.
 */
function providerSaid(chain: Record<string, unknown>[], { apiKey }: ProviderSettings): string {
  const report = chain.find((link) => link.data !== undefined || !(link instanceof Error));
  const message = report?.message ?? (isObject(report?.error) ? report.error.message : undefined);
  if (typeof message !== "string") return "";
  const key = apiKey?.trim();
  return (key ? message.replaceAll(key, "[API key]") : message)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .slice(0, 400);
}

/** The error, then what it wraps: the last of its retries, or its cause. */
function causesOf(error: unknown): Record<string, unknown>[] {
  const chain: Record<string, unknown>[] = [];
  for (let link = error; isObject(link) && !chain.includes(link); link = link.lastError ?? link.cause) chain.push(link);
  return chain;
}

function hostOf(settings: ProviderSettings): string {
  return new URL(baseUrlOf(settings)).host;
}
