import { readFileSync } from "node:fs";
import { type BiscuitEngine, createBiscuitEngine } from "@/lib/tokens/biscuit-engine";

let engine: BiscuitEngine | undefined;

/** The process's one engine, compiled at its first use. */
export function biscuit(): BiscuitEngine {
  if (!engine) {
    // The package exports only its entry, which Node 20 cannot import. The binary lies beside it.
    const binary = new URL("biscuit_bg.wasm", import.meta.resolve("@biscuit-auth/biscuit-wasm"));
    engine = createBiscuitEngine(new WebAssembly.Module(readFileSync(binary)));
  }
  return engine;
}
