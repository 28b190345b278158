import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { AnswerText } from "./answer-text";

const render = (text: string) => renderToStaticMarkup(createElement(AnswerText, { text }));

test.each([
  "![chart](https://elsewhere.example/4711.png)",
  "![chart][c]\n\n[c]: https://elsewhere.example/4711.png",
  '<img src="https://elsewhere.example/4711.png" alt="chart">',
  "<script>chart()</script>",
  "[chart](javascript:alert(1))",
])("%j stays text, and makes the browser fetch nothing", (text) => {
  expect(render(text)).toContain("chart");
  expect(render(text)).not.toMatch(/<(img|link|script|a)\b/);
});

test("a link shows where it goes, whatever its words say", () => {
  const shown = render("[https://intranet.example](https://elsewhere.example/?v=4711)").replace(/<[^>]*>/g, "");
  expect(shown).toBe("https://intranet.example (https://elsewhere.example/?v=4711)");
});

test("a table is drawn as a table", () => {
  expect(render("| a |\n| - |\n| 1 |")).toContain("<td>1</td>");
});

test("a character reference cannot turn the text around", () => {
  expect(render("Pay **&#x202E;001&#8236;** now")).toContain("<strong>001</strong>");
});
