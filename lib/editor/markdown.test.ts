import fc from "fast-check";
import { expect, test } from "vitest";
import { isAllowedLink } from "./links";
import { parseMarkdown, roomSchema } from "./parse-markdown";
import { writeMarkdown } from "./write-markdown";

const FILE = "/api/files/0b9f6c52-6f0e-4c0b-9d53-2f1f4a1c7e11?workspace=acme";
const roundTrip = (markdown: string) => writeMarkdown(parseMarkdown(markdown).toJSON(), String);

test.each([
  "# One\n\n### Three",
  "**bold**, *italic*, ~~struck~~ and `code`",
  "- a\n  - b\n- c",
  "3. three\n4. four",
  "- [x] done\n- [ ] open",
  "- [ ] **outer**\n  - [x] inner\n  - [ ] other",
  "1. one\n   - a\n2. **two**",
  "> quoted\n\n---",
  "```sql\nselect *\n  from t\n```",
  "[a](https://example.com/a) [b](mailto:b@example.com) [c](/w/acme/inbox)",
  "| a   | b   |\n| --- | --- |\n| 1   | 2   |",
  "C++ and C++",
  "![a chart](https://example.com/chart.png)",
  'See ![a chart](chart.png "Sales") here',
  "# ![logo](logo.png)",
  "- ![logo](logo.png)",
  "> [!WARNING]\n> Mind **this**\n>\n> - and this",
  `[plan.pdf](${FILE})`,
])("%j comes back as it went in", (markdown) => {
  expect(roundTrip(markdown)).toBe(markdown);
});

test.each([
  "![a chart](javascript:alert(1))",
  "[![badge](badge.png)](https://example.com)",
  "<script>alert(1)</script>",
  "a <b>bold</b> <!-- note --> word",
  '<div data-sealed-block="x"></div>',
  "[click](javascript:alert(1))",
  "[](https://example.com)",
  "[^1]: footnote",
])("%j, which the schema cannot hold, is kept as text", (markdown) => {
  const document = parseMarkdown(markdown);
  expect(document.textContent).toBe(markdown.replace(/^[#-] /, ""));
  expect(JSON.stringify(document.toJSON())).not.toMatch(/"(link|sealedBlock)"/);
});

test.each(["- [x] a\n\n- [ ] b", "- [x] a\n- b", "1. [x] a"])("the tick in %j is kept", (markdown) => {
  expect(roundTrip(markdown)).toMatch(/\[x\\?\] a/);
});

test.each([
  ["> [!TIP]\n> Try it", { type: "callout", attrs: { kind: "tip" } }],
  ["> [!OTHER]\n> Try it", { type: "blockquote" }],
  ["![a](b.png)", { type: "paragraph", content: [{ type: "image", attrs: { src: "b.png", alt: "a" } }] }],
  [`[a\\_b.pdf](${FILE})`, { type: "attachment", attrs: { href: FILE, name: "a_b.pdf" } }],
])("%j is read as its own kind of node", (markdown, node) => {
  expect(parseMarkdown(markdown).child(0).toJSON()).toMatchObject(node);
});

test("cells beyond a table's head are kept", () => {
  expect(parseMarkdown("| a |\n| - |\n| 1 | extra |").textContent).toContain("extra");
});

test.each(["# hash", "1. one", "12) twelve", "- dash", "+ plus", "> angle", "---", "*stars* and <b>"])(
  "the text %j is exported so that it stays text",
  (text) => {
    const document = roomSchema.node("doc", null, roomSchema.node("paragraph", null, roomSchema.text(text)));
    expect(parseMarkdown(writeMarkdown(document.toJSON(), String)).toJSON()).toEqual(document.toJSON());
  },
);

test("any Markdown gives a valid document that holds every word", () => {
  const syntax = [
    "\n",
    "\n\n",
    "\n- ",
    "\n1. ",
    "\n- [ ] ",
    "\n> ",
    "\n# ",
    "\n  ",
    "\n    ",
    "\n---\n",
    " ",
    "**",
    "`",
  ];
  const inline = ["![WORD](x.png)", "[WORD](/a)", "<i>WORD</i>", "**`WORD`**", "WORD", "\n\n| WORD |\n| - |\n"];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...syntax, ...inline), { maxLength: 14 }), (parts) => {
      const markdown = parts.join("");
      const document = parseMarkdown(markdown);
      document.check();
      expect(JSON.stringify(document.toJSON()).split("WORD")).toHaveLength(markdown.split("WORD").length);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("only web, mail and relative links are allowed", () => {
  const allowed = ["https://a.example", "HTTP://a.example", "mailto:a@a.example", "/inbox", "notes.md", "#top"];
  const refused = ["javascript:alert(1)", " java\tscript:alert(1)", "data:text/html,a", "file:///a", "tel:1", null, 1];
  expect([...allowed, ...refused].filter(isAllowedLink)).toEqual(allowed);
});
