import { type FocusEvent, useRef } from "react";

interface ReturnFocus {
  onFocus: (event: FocusEvent) => void;
  onCloseAutoFocus: (event: Event) => void;
}

/** Props for the content of a dialog without a trigger, whose focus Radix would otherwise drop when it closes. */
export function useReturnFocus(): ReturnFocus {
  const opener = useRef<Element | null>(null);
  return {
    onFocus({ relatedTarget, currentTarget }) {
      if (!currentTarget.contains(relatedTarget)) opener.current ??= relatedTarget;
    },
    onCloseAutoFocus(event) {
      event.preventDefault();
      if (opener.current instanceof HTMLElement && document.activeElement === document.body) opener.current.focus();
      opener.current = null;
    },
  };
}
