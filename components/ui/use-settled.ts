import { useEffect, useState } from "react";

/** The value as it was when it last stood still for `pauseMs`. Values are compared as JSON. */
export function useSettled<T>(value: T, pauseMs: number): T {
  const text = JSON.stringify(value);
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), pauseMs);
    return () => clearTimeout(timer);
  }, [text, pauseMs]);
  return settled === text ? value : (JSON.parse(settled) as T);
}
