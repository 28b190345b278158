"use client";

import { Slot } from "radix-ui";
import {
  type FocusEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useId,
  useState,
} from "react";
import { useOverlays } from "./overlays";

const DELAY_MS = 400;

/** Focus that a closing menu or dialog hands back is no request for a tooltip. */
function wasTabbedTo({ relatedTarget, currentTarget }: FocusEvent): boolean {
  return relatedTarget !== null && currentTarget.matches(":focus-visible");
}

/** The child must be focusable. Only the bubble needs the overlays' code, so the child is never drawn anew. */
export function Tooltip({
  content,
  side,
  children,
}: {
  content: ReactNode;
  side?: "top" | "right" | "bottom" | "left";
  children: ReactElement;
}): ReactNode {
  const id = useId();
  const [asked, setAsked] = useState<{ anchor: Element; afterMs: number }>();
  const [shown, setShown] = useState<typeof asked>();
  const overlays = useOverlays(asked !== undefined);
  const hide = (): void => setAsked(undefined);
  useEffect(() => {
    if (!asked) return;
    const timer = setTimeout(() => setShown(asked), asked.afterMs);
    const ended = new AbortController();
    const onKeyDown = ({ key }: KeyboardEvent): void => {
      if (key === "Escape") setAsked(undefined);
    };
    addEventListener("keydown", onKeyDown, { signal: ended.signal });
    return () => {
      clearTimeout(timer);
      ended.abort();
    };
  }, [asked]);
  const anchor = shown === asked ? asked?.anchor : undefined;
  return (
    <>
      <Slot.Root
        aria-describedby={anchor && id}
        onPointerEnter={({ currentTarget, pointerType }: PointerEvent) =>
          pointerType !== "touch" && setAsked({ anchor: currentTarget, afterMs: DELAY_MS })
        }
        onFocus={(event) => wasTabbedTo(event) && setAsked({ anchor: event.currentTarget, afterMs: 0 })}
        onPointerLeave={hide}
        onPointerDown={hide}
        onClick={hide}
        onBlur={hide}
      >
        {children}
      </Slot.Root>
      {anchor && overlays && (
        <overlays.TooltipBubble id={id} anchor={anchor} side={side}>
          {content}
        </overlays.TooltipBubble>
      )}
    </>
  );
}
