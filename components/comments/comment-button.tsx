import { MessageSquarePlus } from "lucide-react";
import type { ReactNode } from "react";
import { useRoom } from "../room-state/room-context";
import { Button } from "../ui/button";
import { IconButton } from "../ui/icon-button";

/** For the selection toolbar. It is `alone` there for someone who cannot format the text. */
export function CommentButton({ alone = false }: { alone?: boolean }): ReactNode {
  const room = useRoom();
  const props = {
    icon: MessageSquarePlus,
    // A read-only document would lose its selection to the press.
    onMouseDown: (event: { preventDefault(): void }) => event.preventDefault(),
    onClick: () => void import("./start-comment").then(({ startComment }) => startComment(room)),
  };
  return alone ? (
    <Button variant="ghost" size="sm" {...props}>
      Comment
    </Button>
  ) : (
    <IconButton label="Comment" {...props} />
  );
}
