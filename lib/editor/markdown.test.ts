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
  "| a | b |\n| --- | ---: |\n| 1 | 2 |",
  "| `a\\|b` | c |\n| :---: | --- |\n| one<br>two | |",
  "---\ntitle: Plan\ntags: [a, b]\n---\n\nText",
  "+++\ntitle = 'Plan'\n+++",
  "---\n\nnote: this follows a divider\n\n---",
  "[`code`](notes.md) and **`bold` code**",
  "````md\n```\ninner\n```\n````",
  "- [ ]\n- [x] b",
  "- \\[x] not a task",
  "> \\[!NOTE] not a callout",
  "[a](<日本 語.md>)",
  "snake_case_name",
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
  "[unused]: https://example.com 'A title'",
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

test.each([
  ["[![badge](badge.png)](https://example.com)", "![badge](badge.png) <https://example.com>"],
  ["[a][b]\n\n[b]: /first\n[b]: /second", "[a](/first)\n\n\\[b]: /second"],
  ["```js title=a.js\ncode\n```", "title=a.js\n\n```js\ncode\n```"],
  ["Said[^1]\n\n[^1]: Ibid.\n[^2]: Too", "Said\\[^1]\n\n\\[^1]: Ibid.\n\n\\[^2]: Too"],
  ["<div>\n  <b>a</b>\n</div>", "```html\n<div>\n  <b>a</b>\n</div>\n```"],
  ['<img alt="A" src="a.png">', '```html\n<img alt="A" src="a.png">\n```\n\n![A](a.png)'],
  ["<!-- <img src=a.png> -->", "```html\n<!-- <img src=a.png> -->\n```"],
  ["See <img src=a.png>", "See \\<img src=a.png>![](a.png)"],
  ["See notes.md or www.example.com", "See notes.md or [www.example.com](http://www.example.com)"],
  ["a ~~~not struck~~~", "a \\~\\~\\~not struck\\~\\~\\~"],
  ["a@b+c.example or a@b.example", "[a@b+c.example](mailto:a@b+c.example) or <a@b.example>"],
  ["\uFEFF# a\r\n\r\nb\r\n", "# a\n\nb"],
])("%j comes back as %j", (markdown, written) => {
  expect(roundTrip(markdown)).toBe(written);
});

test("an agent's Markdown never becomes an image, an attachment or a mention", () => {
  const markdown = `![a](https://evil.example/a.png) @analyst @Ann <img src=x>\n\n![b](${FILE})\n\n[c](${FILE})`;
  const document = parseMarkdown(markdown, { images: false });
  const types = new Set<string>();
  document.descendants((node) => void types.add(node.type.name));
  expect([...types]).toEqual(["paragraph", "text"]);
  expect(document.textContent).toContain("![a](https://evil.example/a.png)");
});

test("a block's Markdown can neither load an image nor swallow what follows it", () => {
  const content = [{ type: "sealedBlock", attrs: { id: "a" } }, parseMarkdown("# After").child(0).toJSON()];
  expect(writeMarkdown({ content }, () => "![a](/b.png)\n\n```\nopen")).toBe(
    "!\\[a]\\(/b.png)\n\n```\nopen\n```\n\n# After",
  );
});

test("nodes that are unknown or out of place give their text", () => {
  const words = (text: string, marks = []) => ({ type: "text", text, marks });
  const content = [
    { type: "toggle", content: [words("loose"), { type: "paragraph", content: [words("inner", [{ type: "glow" }])] }] },
    { type: "paragraph", content: [{ type: "emoji", content: [words("smile")] }] },
    { type: "bulletList", content: [{ type: "paragraph", content: [words("bare")] }] },
    { type: "tableCell", content: [words("stray", [{ type: "link", attrs: { href: "javascript:a" } }])] },
    { type: "constructor", attrs: { level: "x" }, content: [{ type: "heading", content: [words("deep")] }] },
  ];
  expect(writeMarkdown({ content }, String)).toBe("loose\n\ninner\n\nsmile\n\n- bare\n\nstray\n\n# deep");
});

test("merged cells keep their columns, and a cell's blocks become its lines", () => {
  const cell = (markdown: string, attrs = {}) => ({ ...parseMarkdown(markdown).toJSON(), type: "tableCell", attrs });
  const rows = [[cell("a", { colspan: 2 })], [cell("b", { rowspan: 2 }), cell("c\n\n- d")], [cell("e")]];
  const table = { type: "table", content: rows.map((content) => ({ type: "tableRow", content })) };
  expect(writeMarkdown({ content: [table] }, String)).toBe("| a | |\n| --- | --- |\n| b | c<br>- d |\n| | e |");
});

test.each([
  ["nests without end", ">".repeat(500), /nested too deeply/],
  [
    "fills tables with empty cells",
    `${"|a".repeat(200)}\n${"|-".repeat(200)}\n${"b\n".repeat(300)}\n`.repeat(50),
    /too many/,
  ],
  ["repeats a long address", `[a]: /${"b".repeat(100_000)}\n\n${"[a] ".repeat(100)}`, /too many/],
])("Markdown that %s is refused, and never cut short", (_name, markdown, message) => {
  expect(() => parseMarkdown(markdown)).toThrow(message);
});

test("any words under any marks come back with the same marks", () => {
  const signs = [...'ab1 *_~`[]()<>!#|&\\-+.:@"日é', "&amp;", "https://a.example", "www.a.com", "a@b.com"];
  const marks = ["bold", "italic", "strike", "code", "link"];
  const markNamed = (name: string) => roomSchema.mark(name, { href: "/a (b)" });
  const run = fc.tuple(fc.array(fc.constantFrom(...signs), { minLength: 1, maxLength: 4 }), fc.subarray(marks));
  const letters = (node) => {
    const found = [];
    node.descendants(({ text = "", marks }) => {
      for (const letter of text.replaceAll(" ", "")) found.push(`${letter} ${marks.map(({ type }) => type.name)}`);
    });
    return found;
  };
  fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 4 }), (runs) => {
      const content = runs.map(([signs, marks]) => roomSchema.text(signs.join(""), marks.map(markNamed)));
      const document = roomSchema.node("doc", null, roomSchema.node("paragraph", null, content));
      const written = writeMarkdown(document.toJSON(), String);
      expect(letters(parseMarkdown(written)), written).toEqual(letters(document));
    }),
    { seed: 1, numRuns: 500 },
  );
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

test("any Markdown gives a valid document that holds every word, and a second round changes nothing", () => {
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
      const written = roundTrip(markdown);
      expect(written.split("WORD")).toHaveLength(markdown.split("WORD").length);
      expect(roundTrip(written)).toBe(written);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("only web, mail and relative links are allowed", () => {
  const allowed = ["https://a.example", "HTTP://a.example", "mailto:a@a.example", "/inbox", "notes.md", "#top"];
  const refused = ["javascript:alert(1)", " java\tscript:alert(1)", "data:text/html,a", "file:///a", "tel:1", null, 1];
  expect([...allowed, ...refused].filter(isAllowedLink)).toEqual(allowed);
});
