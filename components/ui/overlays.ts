import { cloneElement, type ComponentProps, type ReactElement, type ReactNode, type RefCallback } from "react";
import { useCallback, useEffect, useState, useSyncExternalStore } from "react";
import type * as Libraries from "./overlay-libraries";

export type Overlays = typeof Libraries;

let overlays: Overlays | undefined;
const listeners = new Set<() => void>();

/** The code of menus, dialogs, tooltips and toasts. A room fetches it after its editor, and any other page at once. */
export function loadOverlays(): void {
  if (overlays) return;
  import("./overlay-libraries").then(
    (loaded) => {
      overlays = loaded;
      listeners.forEach((listener) => listener());
    },
    // The next press of a key or button tries again.
    () => undefined,
  );
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Calls back once the code has arrived, at once if it is here. Returns the way to stop waiting. */
export function whenOverlays(take: (loaded: Overlays) => void): () => void {
  const stop = subscribe(check);
  function check(): void {
    if (!overlays) return;
    stop();
    take(overlays);
  }
  check();
  loadOverlays();
  return stop;
}

/** Undefined until the code has arrived. */
export function useOverlays(wanted = true): Overlays | undefined {
  useEffect(() => {
    if (wanted) loadOverlays();
  }, [wanted]);
  return useSyncExternalStore(
    subscribe,
    () => overlays,
    () => undefined,
  );
}

type Trigger =
  | { overlays: undefined; standIn: ReactNode }
  | { overlays: Overlays; defaultOpen: boolean; ref: RefCallback<HTMLElement> };

/**
 * A trigger that is drawn before the code has arrived stays a plain button until it is pressed, since replacing it
 * sooner could drop its focus or a click. The real one then takes over that press.
 */
export function useTrigger(trigger: ReactElement, opens: "menu" | "dialog", onOpen?: () => void): Trigger {
  const [isLive, setIsLive] = useState(overlays !== undefined);
  const [wasClicked, setWasClicked] = useState(false);
  const [pressed, setPressed] = useState<string>();
  const loaded = useOverlays(isLive);
  const ref = useCallback(
    (button: HTMLElement | null) => {
      if (!button || !pressed) return;
      setPressed(undefined);
      button.focus();
      setTimeout(() => button.dispatchEvent(new KeyboardEvent("keydown", { key: pressed, bubbles: true })));
    },
    [pressed],
  );
  if (isLive && loaded) return { overlays: loaded, defaultOpen: wasClicked, ref };

  const props: ComponentProps<"button"> = {
    "aria-haspopup": opens,
    "aria-expanded": false,
    onClick() {
      onOpen?.();
      setWasClicked(true);
      setIsLive(true);
    },
    onKeyDown(event) {
      // A menu that a key opens puts the focus on its first item.
      if (opens !== "menu" || !["Enter", " ", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      setPressed(event.key);
      setIsLive(true);
    },
  };
  return { overlays: undefined, standIn: cloneElement(trigger, props) };
}
