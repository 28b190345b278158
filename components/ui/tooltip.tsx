"use client";

import { Tooltip as Radix } from "radix-ui";
import type { FocusEvent, ReactElement, ReactNode } from "react";

/** Focus that a closing menu or dialog hands back is no request for a tooltip, which would swallow the next Escape. */
function skipUnlessTabbedTo(event: FocusEvent<HTMLElement>): void {
  if (!event.relatedTarget || !event.currentTarget.matches(":focus-visible")) event.preventDefault();
}

/** The child must be focusable, and take a ref. */
export function Tooltip({
  content,
  side,
  children,
}: {
  content: ReactNode;
  side?: "top" | "right" | "bottom" | "left";
  children: ReactElement;
}): ReactNode {
  return (
    <Radix.Root>
      <Radix.Trigger asChild onFocus={skipUnlessTabbedTo}>
        {children}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          side={side}
          sideOffset={6}
          collisionPadding={8}
          className="z-50 max-w-72 animate-rise rounded-md bg-ink px-2 py-1 text-xs text-canvas"
        >
          {content}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
