import { autoUpdate, flip, offset, shift, type Side, useFloating } from "@floating-ui/react-dom";
import type { ReactNode } from "react";
import { createPortal } from "react-dom";

interface Props {
  id: string;
  anchor: Element;
  side?: Side;
  children: ReactNode;
}

export function TooltipBubble({ id, anchor, side = "top", children }: Props): ReactNode {
  const {
    refs: { setFloating },
    floatingStyles,
  } = useFloating({
    elements: { reference: anchor },
    placement: side,
    strategy: "fixed",
    transform: false,
    whileElementsMounted: autoUpdate,
    middleware: [offset(6), flip({ padding: 8 }), shift({ padding: 8 })],
  });
  return createPortal(
    <div
      id={id}
      role="tooltip"
      ref={setFloating}
      style={floatingStyles}
      className="pointer-events-none z-50 w-max max-w-72 animate-rise rounded-md bg-ink px-2 py-1 text-xs text-canvas"
    >
      {children}
    </div>,
    document.body,
  );
}
