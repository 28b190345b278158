import "./suggestions.css";
import type { Editor } from "@tiptap/core";
import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { createPortal } from "react-dom";
import { BODY_FIELD } from "@/lib/editor/schema";
import { allows } from "@/lib/room-roles";
import type { SuggestionView } from "@/lib/suggestions/suggestion";
import { useRoomBlocks } from "../blocks/room-blocks";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";
import { IconButton } from "../ui/icon-button";
import { canAccept, standingOf } from "./standing";
import { SuggestionCard } from "./suggestion-card";
import { useDecide } from "./use-decide";
import { useDrawnSuggestions } from "./use-drawn-suggestions";

/** Each suggestion's diff and card in the text, and a bar that steps through them or decides them all. */
export function Review({ editor, views }: { editor: Editor; views: SuggestionView[] }): ReactNode {
  const { room, session } = useRoom();
  const blocks = useRoomBlocks().views;
  const drawn = useDrawnSuggestions(editor, session.provider.document.getXmlFragment(BODY_FIELD), views);
  const cards = drawn.map((each) => ({ drawn: each, standing: standingOf(each, blocks?.get(each.view.blockId)) }));
  const ready = cards.filter(({ standing }) => canAccept(standing)).map((card) => card.drawn.view.id);
  const decide = useDecide();
  const isPending = (verb: string): boolean => decide.isPending && decide.variables.verb === verb;

  const visited = useRef(-1);
  const step = (by: 1 | -1): void => {
    visited.current = (Math.max(visited.current + by, -1) + drawn.length) % drawn.length;
    const card = drawn[visited.current]?.slot.firstElementChild;
    if (!(card instanceof HTMLElement)) return;
    card.scrollIntoView({ block: "center" });
    card.focus({ preventScroll: true });
  };

  return (
    <>
      {cards.map((card) => createPortal(<SuggestionCard {...card} />, card.drawn.slot, card.drawn.view.id))}
      <div className="pointer-events-none sticky bottom-4 z-10 flex justify-center px-2 print:hidden">
        <section aria-label="Suggestions" className="floating pointer-events-auto flex items-center gap-1 p-1.5 pl-3">
          <p role="status" className="text-[13px] font-medium whitespace-nowrap">
            {views.length} {views.length === 1 ? "suggestion" : "suggestions"}
          </p>
          <IconButton icon={ChevronUp} size="sm" label="Previous suggestion" onClick={() => step(-1)} />
          <IconButton icon={ChevronDown} size="sm" label="Next suggestion" onClick={() => step(1)} />
          {allows(room.access, "editor") && views.length > 1 && (
            <>
              <Button
                size="sm"
                variant="ghost"
                pending={isPending("reject")}
                onClick={() => decide.mutate({ verb: "reject", ids: views.map(({ id }) => id) })}
              >
                Reject all
              </Button>
              <Button
                size="sm"
                variant="primary"
                disabled={ready.length === 0}
                pending={isPending("accept")}
                onClick={() => decide.mutate({ verb: "accept", ids: ready })}
              >
                Accept all
              </Button>
            </>
          )}
        </section>
      </div>
    </>
  );
}
