import { CarrelError } from "../errors";
import { createGlue } from "./generated/biscuit-glue";

export type BiscuitLibrary = ReturnType<typeof createGlue>;

export interface BiscuitEngine {
  /** Lends the library to synchronous work. No Biscuit object may outlive the call, and none needs `free()`. */
  use<T>(work: (library: BiscuitLibrary) => T): T;
}

interface Instance {
  library: BiscuitLibrary;
  memory: WebAssembly.Memory;
}

/** Biscuit leaks on every call, even when each object is freed, so memory is reclaimed an instance at a time. */
const MAX_MEMORY_BYTES = 16 * 1024 * 1024;

export function createBiscuitEngine(compiled: WebAssembly.Module): BiscuitEngine {
  let current: Instance | undefined;
  return {
    use(work) {
      const { library, memory } = (current ??= instantiate(compiled));
      try {
        return work(library);
      } catch (error) {
        // Biscuit throws its refusals as plain values. An Error is a panic, which leaves the instance half-changed.
        if (error instanceof Error && !(error instanceof CarrelError)) current = undefined;
        throw error;
      } finally {
        if (memory.buffer.byteLength > MAX_MEMORY_BYTES) current = undefined;
      }
    },
  };
}

function instantiate(compiled: WebAssembly.Module): Instance {
  const silent = (): void => undefined;
  const library = createGlue({
    // Biscuit greets on standard output, which belongs to the command line's JSON.
    console: { debug: silent, error: silent, info: silent, log: silent, warn: silent },
    // A finalizer would call into an instance after it has panicked, from where nothing can catch the result.
    FinalizationRegistry: undefined,
  });
  // The time limit interrupts nothing and fires falsely on a busy machine, so its clock stands still. The grammar
  // bounds the work instead.
  const frozenClock = { performance_now: () => 0 };
  const imports = Object.fromEntries(
    WebAssembly.Module.imports(compiled).map(({ module }) => [
      module,
      module.includes("/snippets/") ? frozenClock : library,
    ]),
  );
  const { exports } = new WebAssembly.Instance(compiled, imports as WebAssembly.Imports);
  library.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  return { library, memory: exports.memory as WebAssembly.Memory };
}
