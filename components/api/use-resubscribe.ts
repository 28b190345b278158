import { useEffect } from "react";

const RETRY_MS = 3000;

/** A subscription outlives a lost socket by itself, but not an error from the server. */
export function useResubscribe({ status, reset }: { status: string; reset: () => void }): void {
  useEffect(() => {
    const timer = status === "error" ? setTimeout(reset, RETRY_MS) : undefined;
    return () => clearTimeout(timer);
  }, [status, reset]);
}
