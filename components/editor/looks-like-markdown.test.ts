import { expect, test } from "vitest";
import { looksLikeMarkdown } from "./looks-like-markdown";

test.each([
  "# Plan",
  "intro\r\n- one\r\n- two",
  "1. one",
  "> [!NOTE]",
  "```\ncode",
  "a | b\n--- | ---",
  "| a |\n| - |",
  "so **very** good",
  "so *very* good",
  "run `ls`",
  "[a](https://example.com)",
  "![](chart.png)",
])("%j is pasted as Markdown", (text) => expect(looksLikeMarkdown(text)).toBe(true));

test.each([
  "Ada Lovelace\n12 High Street\nLondon",
  "2 * 3 * 4",
  "a*b*c",
  "__init__ and snake_case_name",
  "handlers[0](event)",
  "https://example.com/a_b_c",
  "#launch",
  "-5 degrees",
])("%j is pasted as it is", (text) => expect(looksLikeMarkdown(text)).toBe(false));
