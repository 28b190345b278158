import type { Editor } from "@tiptap/core";
import { Link } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useRoom } from "../room-state/room-context";
import { IconButton } from "../ui/icon-button";
import { copyAndSay } from "./copy-and-say";
import { type Heading, headingsOf, showHeading } from "./headings";

const REFRESH_MS = 150;
/** A heading is the current one once it is this near the top of the window. */
const READING_LINE_PX = 160;
/** Tailwind's `lg`, below which the panel covers the document. */
const BESIDE = "(min-width: 64rem)";

function readOutline(editor: Editor): { headings: Heading[]; current: Heading | undefined } {
  const headings = headingsOf(editor.state.doc);
  const isPassed = ({ at }: Heading): boolean => {
    const drawn = editor.view.nodeDOM(at);
    return drawn instanceof Element && drawn.getBoundingClientRect().top < READING_LINE_PX;
  };
  return { headings, current: headings.findLast(isPassed) ?? headings[0] };
}

function useOutline(editor: Editor): ReturnType<typeof readOutline> {
  const [outline, setOutline] = useState(() => readOutline(editor));
  useEffect(() => {
    let timer: number | undefined;
    const refreshSoon = (): void => {
      timer ??= window.setTimeout(() => {
        timer = undefined;
        if (!editor.isDestroyed) setOutline(readOutline(editor));
      }, REFRESH_MS);
    };
    editor.on("update", refreshSoon);
    document.addEventListener("scroll", refreshSoon, true);
    return () => {
      clearTimeout(timer);
      editor.off("update", refreshSoon);
      document.removeEventListener("scroll", refreshSoon, true);
    };
  }, [editor]);
  return outline;
}

const linkTo = (slug: string): string => `${location.origin}${location.pathname}#${encodeURIComponent(slug)}`;

function Outline({ editor }: { editor: Editor }): ReactNode {
  const { showPanel } = useRoom();
  const { headings, current } = useOutline(editor);
  if (headings.length === 0) {
    return (
      <p className="p-4 text-muted">The room’s headings appear here. A line that starts with # and a space is one.</p>
    );
  }
  const top = Math.min(...headings.map(({ level }) => level));
  const show = (slug: string): void => {
    showHeading(editor, `#${slug}`);
    if (matchMedia(BESIDE).matches) editor.view.focus();
    else showPanel(null);
  };
  return (
    <nav aria-label="Headings" className="overflow-y-auto p-2">
      {headings.map((heading, index) => (
        <div
          key={index}
          className="group flex items-center rounded-md pr-1 hover:bg-hover has-aria-[current]:bg-selected"
        >
          <button
            type="button"
            dir="auto"
            aria-current={heading === current ? "location" : undefined}
            style={{ paddingInlineStart: 8 + (heading.level - top) * 16 }}
            className="min-w-0 grow truncate rounded-md py-1.5 pe-2 text-start text-muted aria-[current]:font-medium aria-[current]:text-ink"
            onClick={() => show(heading.slug)}
          >
            {heading.text}
          </button>
          <IconButton
            icon={Link}
            size="sm"
            label="Copy a link to this heading"
            className="opacity-0 group-hover:opacity-100 focus-visible:opacity-100 pointer-coarse:opacity-100"
            onClick={() => void copyAndSay(linkTo(heading.slug), "Link copied.")}
          />
        </div>
      ))}
    </nav>
  );
}

export function OutlinePanel(): ReactNode {
  const { editor } = useRoom();
  return editor && <Outline editor={editor} />;
}
