import hljs from "highlight.js/lib/core";
import { languageNamed } from "./languages";

export interface Token {
  from: number;
  to: number;
  className: string;
}

export type Highlighter = (code: string) => Token[];

function tokensIn(html: string): Token[] {
  const template = document.createElement("template");
  template.innerHTML = html;
  const tokens: Token[] = [];
  let to = 0;
  const visit = (node: Node, className: string): void => {
    if (node instanceof Text) {
      to += node.length;
      if (className) tokens.push({ from: to - node.length, to, className });
    }
    for (const child of node.childNodes) visit(child, child instanceof Element ? child.className : className);
  };
  visit(template.content, "");
  return tokens;
}

export async function loadHighlighter(name: string): Promise<Highlighter | undefined> {
  const known = languageNamed(name);
  if (!known) return undefined;
  const [language] = known.names;
  hljs.registerLanguage(language, (await known.load()).default);
  // HTML's parser would drop these two characters, and shift every token after them.
  return (code) => tokensIn(hljs.highlight(code.replace(/[\r\0]/g, " "), { language }).value);
}
