import { expect, test } from "vitest";
import { parseMarkdown } from "../editor/parse-markdown";
import { contentMarkdown } from "./block-markdown";

test("a cell stays text in an answer's Markdown, and a masked one says so", () => {
  const cells = ["a|b", "**bold** _x_ snake_case", "[link](https://x.example)", "<b>&amp;", "two\nlines", null];
  const table = {
    columns: [{ name: "# v", type: "text" as const }],
    rows: cells.map((cell) => [cell]),
    masked: [[5, 0]],
    hasMore: false,
  };
  const parsed = parseMarkdown(contentMarkdown({ status: "succeeded", text: "", steps: [], notices: [], table }));
  expect(parsed.firstChild.children.map((row) => row.textContent)).toEqual([
    "# v",
    ...cells.slice(0, 4),
    "two lines",
    "(hidden)",
  ]);
});
