import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

export interface Suggested {
  label: string;
  detail?: string;
  icon: LucideIcon;
}

export interface SuggestionListProps {
  id: string;
  label: string;
  items: Suggested[];
  active: number;
  onPick: (index: number) => void;
}

/** The focus stays in the document, which points at the active option. */
export function SuggestionList({ id, label, items, active, onPick }: SuggestionListProps): ReactNode {
  if (items.length === 0) return null;
  return (
    <div
      id={id}
      role="listbox"
      aria-label={label}
      tabIndex={0}
      className="floating max-h-[min(24rem,45vh)] w-72 overflow-y-auto p-1"
    >
      {items.map(({ label, detail, icon: Icon }, index) => (
        <div
          key={index}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === active}
          ref={index === active ? (option) => keepInView(option) : undefined}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onPick(index)}
          className="flex cursor-pointer items-center gap-2.5 rounded-md px-2 py-1.5 hover:bg-hover aria-selected:bg-selected"
        >
          <Icon className="text-muted" />
          <div className="min-w-0">
            <div className="truncate">{label}</div>
            {detail && <div className="text-xs text-muted wrap-anywhere">{detail}</div>}
          </div>
        </div>
      ))}
    </div>
  );
}

/** Scrolls the list alone. `scrollIntoView` would move the page too, while the list is not yet in its place. */
function keepInView(option: HTMLElement | null): void {
  const list = option?.parentElement;
  if (!list) return;
  const top = option.offsetTop - list.offsetTop;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + option.offsetHeight - list.clientHeight));
}
