/** A document keeps its front matter as a first code block in one of these languages. Beside each is its fence. */
export const FRONT_MATTER_FENCES: ReadonlyMap<string, string> = new Map([
  ["front-matter", "---"],
  ["toml-front-matter", "+++"],
]);

export interface FrontMatter {
  language: string;
  /** What stands between the fences. */
  text: string;
}

const SETTING = /^(?:["']?[\p{L}\p{N}_$][^\n:=]{0,100}(?::(?:\s|$)|=)|\[[\w.[\]]+\]$)/u;

/** A divider may open a file too, so front matter is what starts at once with a setting, or with comments above one. */
export function splitFrontMatter(markdown: string): { frontMatter?: FrontMatter; body: string } {
  const found = [...FRONT_MATTER_FENCES].find(([, fence]) => markdown.startsWith(fence));
  if (!found) return { body: markdown };
  const [language, fence] = found;
  const [first, ...lines] = markdown.split("\n");
  const end = lines.findIndex((line) => [fence, "..."].includes(line.trimEnd()));
  const firstSetting = lines.slice(0, end).find((line) => line.trim() !== "" && !line.startsWith("#"));
  if (first?.trimEnd() !== fence || end < 1 || !lines[0]?.trim() || !SETTING.test(firstSetting ?? ""))
    return { body: markdown };
  return { frontMatter: { language, text: lines.slice(0, end).join("\n") }, body: lines.slice(end + 1).join("\n") };
}
