import type { HocuspocusProvider } from "@hocuspocus/provider";

export interface SaveTracker {
  /** Whether the server has committed every edit made here (P9). */
  isSaved: () => boolean;
  /** The same question about the edits made until now, whatever is typed after them. */
  checkpoint: () => () => boolean;
}

/**
 * Counts local edits, and sends the count after them as a mark, which the server returns once they are committed.
 * A state vector would not do, since deleting leaves it unchanged.
 */
export function trackSaving(provider: HocuspocusProvider, onChange: () => void): SaveTracker {
  let edits = 0;
  let saved = 0;
  let awaitingMark = false;

  function sendMark(): void {
    // Only after the handshake has the server been sent the edits that were made while offline.
    if (awaitingMark || saved === edits || !provider.isSynced) return;
    awaitingMark = true;
    provider.sendStateless(String(edits));
  }

  // The provider's own listener is older than this one, so the update leaves before its mark.
  provider.document.on("update", (_update, origin) => {
    if (origin === provider) return;
    edits += 1;
    sendMark();
    onChange();
  });
  provider.on("synced", () => {
    awaitingMark = false;
    sendMark();
  });
  provider.on("stateless", ({ payload }: { payload: string }) => {
    awaitingMark = false;
    saved = Math.max(saved, Number(payload));
    sendMark();
    onChange();
  });
  return {
    isSaved: () => saved === edits,
    checkpoint() {
      const wanted = edits;
      return () => saved >= wanted;
    },
  };
}
