import { useEffect, useState } from "react";

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What the server sent, until a grant behind it expires. That needs no word from the server, which may be out of reach. */
export function useUnexpired<T extends { goodForMs: number | null }>(sent: T | undefined): T | undefined {
  const [expired, setExpired] = useState<T>();
  useEffect(() => {
    const goodForMs = sent?.goodForMs ?? Infinity;
    const timer = goodForMs < LONGEST_TIMER_MS ? setTimeout(() => setExpired(sent), goodForMs) : undefined;
    return () => clearTimeout(timer);
  }, [sent]);
  return sent === expired ? undefined : sent;
}
