import { clsx } from "clsx";
import type { ReactNode } from "react";

/** What a thread is on. With `onShow`, it leads to that text. */
export function Quote({
  text,
  isGone,
  onShow,
}: {
  text: string | null;
  isGone: boolean;
  onShow?: () => void;
}): ReactNode {
  if (text === null) return <p className="min-w-0 grow pt-0.5 text-[13px] text-muted">On the whole room</p>;
  const words = (
    <span
      dir="auto"
      className={clsx("line-clamp-3 text-start whitespace-pre-line wrap-anywhere", isGone && "line-through")}
    >
      {text}
    </span>
  );
  return (
    <div className={clsx("mt-0.5 min-w-0 grow border-s-2 ps-2 text-[13px] text-muted", !isGone && "border-warning/60")}>
      {onShow && !isGone ? (
        <button type="button" title="Show in the document" className="block w-full hover:text-ink" onClick={onShow}>
          {words}
        </button>
      ) : (
        words
      )}
      {isGone && <p className="text-xs font-medium">This text is no longer in the document.</p>}
    </div>
  );
}
