import type { ReactNode } from "react";
import { Callout } from "../ui/callout";
import type { Problem, SessionState } from "./room-session";

const notices: Record<Problem | "demoted", { title: string; text: string }> = {
  offline: {
    title: "This room is offline",
    text: "Keep this tab open. Your edits are saved once the server can be reached again.",
  },
  blocked: {
    title: "The live connection is blocked",
    text: "The server answers, but a proxy or firewall stops its WebSocket. Until that is allowed, this room cannot load or save.",
  },
  lost: {
    title: "You no longer have access to this room",
    text: "You were signed out, or its owner has stopped sharing it with you.",
  },
  demoted: {
    title: "Your last edits were not saved",
    text: "You can now only view this room. Copy what you want to keep before you leave.",
  },
};

/** Empty unless something is wrong. */
export function ConnectionNotice({ state: { problem, readOnly, saved } }: { state: SessionState }): ReactNode {
  const kind = problem ?? (readOnly && !saved ? "demoted" : undefined);
  return (
    <div role="status" className="mx-auto max-w-reading px-4 sm:px-10">
      {kind && (
        <Callout tone="warning" title={notices[kind].title} className="mb-2">
          {notices[kind].text}
        </Callout>
      )}
    </div>
  );
}
