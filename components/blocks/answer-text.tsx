import "../ui/prose.css";
import type { Nodes } from "hast";
import type { ReactNode } from "react";
import Markdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";
import { isAllowedLink } from "@/lib/editor/links";

/** A model can put what it has read into an address. So nothing is fetched, and a link shows the whole of its own. */
const components: Components = {
  img: ({ alt, src }) => <span>[Image not loaded: {alt || (typeof src === "string" && src)}]</span>,
  a({ href, children }) {
    if (!href || !isAllowedLink(href)) return <span>{children}</span>;
    const link = (
      <a href={href} target="_blank" rel="noopener noreferrer nofollow">
        {href}
      </a>
    );
    return children === href ? (
      link
    ) : (
      <span>
        {children} ({link})
      </span>
    );
  },
  input: ({ checked }) => <input type="checkbox" aria-label="Done" checked={checked} disabled />,
  table: ({ children }) => (
    <div role="group" aria-label="Table" tabIndex={0} className="tableWrapper">
      <table>{children}</table>
    </div>
  ),
};

/** The host cleans a model's text, but Markdown makes these again from a reference such as `&#x202E;`. */
function dropDirectionOverrides(node: Nodes): void {
  if (node.type === "text") node.value = node.value.replace(/[\u202A-\u202E\u2066-\u2069]/g, "");
  if ("children" in node) node.children.forEach(dropDirectionOverrides);
}

/** Untrusted Markdown. Raw HTML in it is shown as text. */
export function AnswerText({ text }: { text: string }): ReactNode {
  return (
    <div className="answer text-[15px] leading-normal">
      <Markdown remarkPlugins={[remarkGfm]} rehypePlugins={[() => dropDirectionOverrides]} components={components}>
        {text}
      </Markdown>
    </div>
  );
}
