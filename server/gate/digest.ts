import { createHmac } from "node:crypto";
import canonicalize from "canonicalize";
import type { Arguments } from "./contract/contract";

/** A salary is easy to guess from a bare hash. The salt is stored beside the arguments, under their label. */
export function digestOf(salt: string, name: string, value: unknown): string {
  return createHmac("sha256", Buffer.from(salt, "hex"))
    .update(canonicalize([name, value ?? null]) ?? "")
    .digest("hex");
}

/** As `name:digest`. The names are the contract's, since the arguments have been validated. */
export function parameterDigests(salt: string, args: Arguments): string[] {
  return Object.keys(args)
    .sort()
    .map((name) => `${name}:${digestOf(salt, name, args[name])}`);
}
