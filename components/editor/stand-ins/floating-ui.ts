// What @tiptap/suggestion gets for Floating UI (next.config.mjs): the same calls, made once that code has arrived. It
// comes with the other overlays, just after the editor.
import type * as Floating from "@floating-ui/react-dom";
import { type Overlays, whenOverlays } from "../../ui/overlays";

type Later = (loaded: Overlays) => Floating.Middleware;

export function offset(options: Floating.OffsetOptions): Later {
  return (loaded) => loaded.offset(options);
}

export function flip(): Later {
  return (loaded) => loaded.flip();
}

export async function computePosition(
  reference: Floating.ReferenceElement,
  element: HTMLElement,
  { middleware, ...config }: Omit<Floating.ComputePositionConfig, "middleware"> & { middleware: Later[] },
): Promise<Floating.ComputePositionReturn> {
  const loaded = await new Promise<Overlays>(whenOverlays);
  return loaded.computePosition(reference, element, { ...config, middleware: middleware.map((make) => make(loaded)) });
}

export function autoUpdate(...args: Parameters<typeof Floating.autoUpdate>): () => void {
  let stopUpdating: (() => void) | undefined;
  const stopWaiting = whenOverlays((loaded) => (stopUpdating = loaded.autoUpdate(...args)));
  return () => {
    stopWaiting();
    stopUpdating?.();
  };
}
