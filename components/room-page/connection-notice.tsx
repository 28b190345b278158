import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { useRefused } from "../unsent/refused-rooms";
import { useRoom } from "../room-state/room-context";
import type { Problem, SessionState } from "../room-state/room-session";

const RefusedDialog = dynamic(async () => (await import("../history/refused-dialog")).RefusedDialog, { ssr: false });

type Kind = Problem | "offlineInTab" | "refused" | "refusedInTab";

const notices: Record<Kind, { title: string; text: string }> = {
  offline: {
    title: "This room is offline",
    text: "You can go on writing. Your edits are kept in this browser, and saved once the server can be reached again.",
  },
  offlineInTab: {
    title: "This room is offline",
    text: "Keep this tab open: this browser could not store your edits. They are saved once the server can be reached again.",
  },
  blocked: {
    title: "The live connection is blocked",
    text: "The server answers, but a proxy or firewall stops its WebSocket. Until that is allowed, this room cannot load or show others’ edits.",
  },
  lost: {
    title: "You no longer have access to this room",
    text: "You were signed out, or its owner has stopped sharing it with you.",
  },
  refused: {
    title: "Your last edits were not saved",
    text: "You can no longer edit this room. They are kept in this browser, and are saved if you can edit it again.",
  },
  refusedInTab: {
    title: "Your last edits were not saved",
    text: "You can no longer edit this room. Copy what you want to keep before you leave.",
  },
};

function kindOf({ problem, stranded, kept }: SessionState, isRefused: boolean): Kind | undefined {
  if (problem) return problem === "offline" && !kept ? "offlineInTab" : problem;
  if (stranded && !kept) return "refusedInTab";
  return isRefused ? "refused" : undefined;
}

/** Empty unless something is wrong. */
export function ConnectionNotice({ state }: { state: SessionState }): ReactNode {
  const { room, editor } = useRoom();
  const [reviewing, setReviewing] = useState(false);
  const kind = kindOf(state, useRefused(room.id));
  const review = kind === "refused" && editor && !state.stranded && (
    <Button size="sm" onClick={() => setReviewing(true)}>
      Review
    </Button>
  );
  return (
    <div role="status" className="mx-auto max-w-reading px-4 sm:px-10">
      {kind && (
        <Callout tone="warning" title={notices[kind].title} action={review} className="mb-2">
          {notices[kind].text}
        </Callout>
      )}
      {reviewing && <RefusedDialog onClose={() => setReviewing(false)} />}
    </div>
  );
}
