import { CarrelError } from "@/lib/errors";
import type { BiscuitEngine } from "@/lib/tokens/biscuit-engine";

let loading: Promise<BiscuitEngine> | undefined;

/** The page's one engine. Its 2 MB are fetched only when someone signs, and again after a failure. */
export function loadBiscuit(): Promise<BiscuitEngine> {
  loading ??= fetchEngine().catch((cause: unknown) => {
    loading = undefined;
    throw new CarrelError("unavailable", "The signing code could not be loaded. Check your connection and try again.", {
      cause,
    });
  });
  return loading;
}

async function fetchEngine(): Promise<BiscuitEngine> {
  const [{ createBiscuitEngine }, response] = await Promise.all([
    import("@/lib/tokens/biscuit-engine"),
    fetch(new URL("../../lib/tokens/generated/biscuit.wasm", import.meta.url)),
  ]);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  // Streaming compilation would fail behind a proxy that changes the content type.
  return createBiscuitEngine(await WebAssembly.compile(await response.arrayBuffer()));
}
