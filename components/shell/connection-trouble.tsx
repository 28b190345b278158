"use client";

import { useQuery } from "@tanstack/react-query";
import { WifiOff } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useTRPC } from "../api/trpc";

const PROBE_MS = 3000;
/** Longer than the socket waits between its tries, so that a server that has just come back is not taken for a proxy. */
const BLOCKED_AFTER_MS = 8000;

function Notice({ afterMs, children }: { afterMs: number; children: ReactNode }): ReactNode {
  const [shown, setShown] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setShown(true), afterMs);
    return () => clearTimeout(timer);
  }, [afterMs]);
  if (!shown) return null;
  return (
    <p className="flex items-center justify-center gap-2 bg-warning-soft px-4 py-1.5 text-[13px] text-warning">
      <WifiOff />
      {children}
    </p>
  );
}

/** Mounted while the socket is down. A plain call tells a server that is away from a socket that is blocked. */
export function ConnectionTrouble(): ReactNode {
  // The same query as the gate's, which so learns of a sign-in that has ended.
  const probe = useQuery(
    useTRPC().workspaces.current.queryOptions(undefined, { refetchInterval: PROBE_MS, retry: false }),
  );
  return probe.isError ? (
    <Notice key="unreachable" afterMs={PROBE_MS}>
      {navigator.onLine
        ? "The server cannot be reached. Trying again…"
        : "You are offline. Carrel will reconnect by itself."}
    </Notice>
  ) : (
    <Notice key="blocked" afterMs={BLOCKED_AFTER_MS}>
      Live updates are not getting through. A proxy may be blocking WebSockets.
    </Notice>
  );
}
