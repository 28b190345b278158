import type { Node } from "@tiptap/pm/model";
import { FAILSAFE_SCHEMA, load } from "js-yaml";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { FRONT_MATTER_FENCES } from "@/lib/editor/markdown/front-matter";
import { MAX_TITLE_LENGTH } from "@/lib/editor/room-socket";

const MAX_YAML_CHARACTERS = 20_000;

function tidy(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line
    .slice(0, MAX_TITLE_LENGTH)
    .replace(/\p{Surrogate}/gu, "")
    .trim();
}

function titleSetting(frontMatter: string): string {
  try {
    const settings = load(frontMatter.slice(0, MAX_YAML_CHARACTERS), { schema: FAILSAFE_SCHEMA });
    const [, title] = Object.entries(settings ?? {}).find(([key]) => key.toLowerCase() === "title") ?? [];
    if (typeof settings === "object") return typeof title === "string" ? title : "";
  } catch {
    // TOML, or YAML as people type it, with a colon in the title.
  }
  const line = /^title[ \t]*[:=](.*)$/im.exec(frontMatter)?.[1]?.trim() ?? "";
  return line.replace(/^(["'])(.*)\1$/, "$2");
}

/**
 * The title is the front matter's, or else the heading that opens the file, its first top heading, or its name. An
 * opening top heading that says just that is taken out of `body`, since the page would show it twice.
 */
export function findTitle(document: Node, name: string): { title: string; body: Node; titleIsHeading: boolean } {
  const first = document.child(0);
  const hasFrontMatter = FRONT_MATTER_FENCES.has(textAttribute(first.attrs, "language"));
  const blocks = document.children.slice(hasFrontMatter ? 1 : 0);
  const heading = blocks.find(
    ({ type, attrs }, index) => type.name === "heading" && (index === 0 || attrs.level === 1),
  );
  const headingText = heading?.textBetween(0, heading.content.size, " ", " ") ?? "";
  const title = [hasFrontMatter ? titleSetting(first.textContent) : "", headingText, name].map(tidy).find(Boolean);

  const only = heading?.childCount === 1 ? heading.child(0) : undefined;
  const titleIsHeading =
    heading === blocks[0] && heading?.attrs.level === 1 && only?.marks.length === 0 && only.text === title;
  const rest = document.children.filter((block) => block !== heading);
  const body = (titleIsHeading && document.type.createAndFill(null, rest)) || document;
  return { title: title ?? "Untitled", body, titleIsHeading };
}
