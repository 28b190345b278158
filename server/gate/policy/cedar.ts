import { createRequire } from "node:module";
import type * as CedarModule from "@cedar-policy/cedar-wasm/nodejs";

export type Cedar = typeof CedarModule;

interface Engine {
  cedar: Cedar;
  /** The policies that each slot holds preparsed. Cedar cannot forget a set, only replace it. */
  slots: Map<string, object>;
}

let engine: Engine | undefined;

function load(): Engine {
  const require = createRequire(import.meta.url);
  const path = require.resolve("@cedar-policy/cedar-wasm/nodejs");
  const cedar = require(path) as Cedar;
  Reflect.deleteProperty(require.cache, path);
  return { cedar, slots: new Map() };
}

/** An instance that has thrown is corrupt, and all workspaces share it. So the next call gets a new one. */
export function withCedar<T>(work: (cedar: Cedar) => T): T {
  engine ??= load();
  try {
    return work(engine.cedar);
  } catch (error) {
    engine = undefined;
    throw error;
  }
}

export function authorize(
  slot: string,
  staticPolicies: Record<string, string>,
  request: Omit<CedarModule.StatefulAuthorizationCall, "preparsedPolicySetId">,
): CedarModule.AuthorizationAnswer {
  return withCedar((cedar) => {
    if (engine?.slots.get(slot) !== staticPolicies) {
      const parsed = cedar.preparsePolicySet(slot, { staticPolicies });
      if (parsed.type === "failure") return { ...parsed, warnings: [] };
      engine?.slots.set(slot, staticPolicies);
    }
    return cedar.statefulIsAuthorized({ ...request, preparsedPolicySetId: slot });
  });
}
