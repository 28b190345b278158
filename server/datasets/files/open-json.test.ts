import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { memoryFile, readText } from "@/test/read-text";
import { readTable } from "./read-table";
import { JsonSplitter } from "./split-json";

const ROWS = '[{"id": 1, "name": "Zoë Müller"},\n{"id": 2, "name": "René"}]';
const LINES = '{"id": 1, "name": "Zoë Müller"}\r\n\r\n\ufeff{"name": "René", "id": 2}';

test.each([
  ROWS,
  LINES,
  `\`\`\`json\n${ROWS}\n\`\`\``,
  `// exported today\n${LINES}`,
  `{"tags": ["a"], "data": ${ROWS}, "next": null}`,
  `{"result": {"items": ${ROWS}}}`,
  iconv.encode(ROWS, "utf-16be", { addBOM: true }),
  iconv.encode(ROWS, "utf-16le"),
  iconv.encode(ROWS, "windows-1252"),
])("the same rows are found in any wrapping and encoding (%#)", async (content) => {
  const table = await readText(content);
  expect(table).toMatchObject({
    names: ["id", "name"],
    values: [
      ["1", "Zoë Müller"],
      ["2", "René"],
    ],
  });
  expect(JSON.parse(JSON.stringify(table.detected))).toEqual({ encoding: expect.any(String) });
});

test("what lies around the rows is named, and the owner can choose among arrays", async () => {
  const text = `{"page": 1, "errors": [{"code": 7}], "data": ${ROWS}}`;
  const table = await readText(text);
  expect(table).toMatchObject({ rowCount: 2, sheets: ["errors", "data"], detected: { sheet: "data" } });
  expect(table.said).toMatch(/another: "errors"[^]*around them: "page"/);
  expect((await readText(text, { sheet: "errors" })).rows).toEqual([[7]]);
  expect((await readTable(memoryFile(text, "one.jsonl"), {})).preview.rowCount).toBe(1);
});

test("a single object is one row, with dotted fields and arrays as JSON text", async () => {
  const table = await readText('{"a": {"b": {"c": true}}, "list": [1.10, 12345678901234567890, "x\\"y"], "none": []}');
  expect(table.names).toEqual(["a.b.c", "list", "none"]);
  expect(table.rows).toEqual([[true, '[1.10,12345678901234567890,"x\\"y"]', "[]"]]);
});

test.each(['[["name", "age"], ["Ann", 30], ["Total", 30]]', '["name", "age"]\n["Ann", 30]\n["Total", 30]'])(
  "arrays are rows, and no header or total is guessed (%#)",
  async (text) => {
    expect(await readText(text)).toMatchObject({ names: ["Column 1", "Column 2"], rowCount: 3 });
    expect(await readText(text, { headerRow: 1 })).toMatchObject({
      names: ["name", "age"],
      values: [
        ["Ann", "30"],
        ["Total", "30"],
      ],
    });
    await expect(readText(text, { headerRow: 4 })).rejects.toThrow("past the end");
  },
);

test("keys may differ, come late, or be null where others have an object", async () => {
  const text = `{"id": 0, "home": null}\n{}\n${'{"id": 1}\n'.repeat(9000)}{"home": {"city": "Oslo"}, "late": 2}`;
  const table = await readText(text);
  expect(table).toMatchObject({ names: ["id", "home.city", "late"], rowCount: 9003, warnings: [] });
  expect(table.values.at(-1)).toEqual([null, "Oslo", "2"]);
  const { findings } = await readTable(memoryFile(text), {});
  const again = [];
  for await (const batch of (await readTable(memoryFile(text), {}, undefined, findings)).batches())
    again.push(...batch);
  expect(again).toEqual(table.values);
});

test.each([
  ["9007199254740993, -1", "integer", ["9007199254740993", "-1"]],
  ["1.234, 12E3, 0.10000000000000000001", "decimal", ["1.234", "12000", "0.10000000000000000001"]],
  ['"00123", "456"', "text", ["00123", "456"]],
  ['"NULL", null, " Ann "', "text", ["NULL", null, " Ann "]],
  ['"2025-03-04", "2025-03-05T00:00:00"', "date", ["2025-03-04", "2025-03-05"]],
  ['"2025-03-04T09:30:00+01:00"', "timestamp", ["2025-03-04T08:30:00.000Z"]],
  ['"a\\u0000b", "\\ud800"', "text", ["ab", "\ufffd"]],
])("%s is %s", async (cells, type, values) => {
  const table = await readText(`[${cells.split(", ").map((cell) => `{"v": ${cell}}`)}]`);
  expect(table).toMatchObject({ types: [type], values: values.map((value) => [value]), questions: [] });
});

test("__proto__, clashing keys and repeated keys lose nothing", async () => {
  const table = await readText('[{"__proto__": {"x": 1}, "a.b": 2, "a": {"b": 3}, "k": 4, "k": 5, "K": 6}, {"a": 7}]');
  expect(table.names).toEqual(["__proto__.x", "a.b", "a.b 2", "k", "k 2", "K 3", "a"]);
  expect(table.rows).toEqual([
    [1, 2, 3, 4, 5, 6, null],
    [null, null, null, null, null, null, 7],
  ]);
  expect({}.x).toBeUndefined();
});

test("comments, trailing commas and NaN are read, and each is reported", async () => {
  const table = await readText('/* two\nlines */ [{"a": NaN, "b": "// kept",},\n{"a": 2}, {"a": -Infinity}]');
  expect(table.rows).toEqual([
    [null, "// kept"],
    [2, null],
    [null, null],
  ]);
  expect(table.said).toMatch(/Line 1: a comment.*\nLine 2 and 1 more: NaN.*\nLine 2: a comma/);
});

test("the tokens and their lines are the same wherever the text is cut", () => {
  const text = '{"a\\\\": [-1.5e3, true, "\\"\\u00e9"]} // x\r\n/* y */\rnull';
  for (let cut = 0; cut <= text.length; cut++) {
    const tokens = [];
    const splitter = new JsonSplitter((_, token) => tokens.push(token));
    splitter.split(text.slice(0, cut), false);
    splitter.split(text.slice(cut), true);
    expect([tokens.join(" "), splitter.line]).toEqual(['{ a\\ : [ -1.5e3 , true , "é ] } null', 3]);
  }
});

test("an array comes out as the JSON that went in", async () => {
  const property = fc.asyncProperty(fc.array(fc.jsonValue()), async (list) => {
    const { values } = await readText(JSON.stringify([{ list }], null, 1));
    expect(values).toEqual([[JSON.stringify(list)]]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['[{"a": 1},\n{"a": 2},\n,]', 3],
  ['[{"a": 1},\r{"a" 2}]', 2],
  ['{"a": 1}\r\n{"a": oops}\r\n', 2],
  ['{"a": 1}\n{"a": "cut\n{"a": 3}', 2],
  ['[{"a": 1},\n{"a": 007}]', 2],
  ['[{"a": 1},\n{"a": 2}', 2],
  ['[{"a": 1},\n{"a": "x', 2],
])("a syntax error names its line (%#)", async (text, line) => {
  const { code, message, remedies } = await readText(text).catch((error) => error);
  expect([code, message]).toEqual(["invalid_input", expect.stringContaining(`Line ${line} is not valid JSON`)]);
  expect(remedies).toEqual(["encoding"]);
});

test("each limit is named, and a file without values is empty", async () => {
  const keys = (count) => Array.from({ length: count }, (_, i) => `{"k${i}": 1}`).join("\n");
  for (const count of [1001, 5000]) await expect(readText(keys(count))).rejects.toThrow("1000 fields");
  await expect(readText("[".repeat(5000))).rejects.toThrow("200 levels");
  await expect(readText(`[{"a": "${"x".repeat(16_200_000)}"}]`)).rejects.toThrow("16,000,000 characters");
  for (const text of ["[]", "{}", "[{}]"]) await expect(readText(text)).rejects.toThrow("is empty");
});

test.each(['{"e1": {"pay": 1}, "e2": {"pay": 2}}', '{"name": ["Ann", "Bob"], "pay": [1, 2]}'])(
  "%s is one row, and the preview says so",
  async (text) => {
    expect(await readText(text)).toMatchObject({ rowCount: 1, said: expect.stringContaining("read as one row") });
  },
);
