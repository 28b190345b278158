import { useEffect, useState } from "react";

const TICK_MS = 10_000;

/** The time from which an expiry is both shown and signed. It is kept fresh, since a page may stay open for days. */
export function useNow(): Date {
  const [now, setNow] = useState(() => new Date());
  useEffect(() => {
    const timer = setInterval(() => setNow(new Date()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  return now;
}
