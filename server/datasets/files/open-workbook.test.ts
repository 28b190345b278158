import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { buildWorkbook, sheetXml } from "@/test/build-workbook";
import { memoryFile, readText } from "@/test/read-text";
import { readTable } from "./read-table";

const PEOPLE = [
  ["name", "age"],
  ["Ann", 30],
  ["Bo", 41],
];
const stored = (value, style = 0) => [`s="${style}"`, `<v>${value}</v>`];
const refusal = (content, name) => readTable(memoryFile(content, name), {}).catch((error) => error);

async function readColumn(cells, settings) {
  const rows = [["id", "value"], ...cells.map((cell, i) => [i, cell])];
  const table = await readText(buildWorkbook({ data: rows }, settings), { headerRow: 1 });
  return { ...table, type: table.types[1], values: table.values.map(([, value]) => value) };
}

test("the first sheet on show that holds a table is read, unless the owner names one", async () => {
  const sheets = { blank: [], cover: [["Staff"], ["2025"]], old: PEOPLE, "R&amp;D": PEOPLE, more: [["x"], [1]] };
  const book = buildWorkbook(sheets, { hidden: ["old"] });
  const table = await readText(book);
  expect(table).toMatchObject({ rowCount: 2, sheets: ["blank", "cover", "old", "R&D", "more"] });
  expect(table.detected).toEqual({ sheet: "R&D", headerRow: 1 });
  expect(table.said).toContain('"blank", "cover", "old" and "more"');
  expect(await readText(book, { sheet: "More" })).toMatchObject({ rows: [[1]], warnings: [] });
  await expect(readText(book, { sheet: "nope" })).rejects.toThrow('It has "blank", "cover", "old", "R&D" and "more"');
  await expect(readText(book, { sheet: "blank" })).rejects.toThrow('The sheet "blank" is empty');
});

test.each([
  [14, false, [45720, 59, 61], "date", ["2025-03-04", "1900-02-28", "1900-03-01"]],
  [14, true, [24472, 0, -366], "date", ["1971-01-01", "1904-01-01", "1902-12-31"]],
  ["[$-409]mmm\\-yy", false, [45717], "date", ["2025-03-01"]],
  [22, false, [45720.39583333333, 45721], "timestamp", ["2025-03-04T09:30:00.000Z", "2025-03-05T00:00:00.000Z"]],
  ["h:mm", false, [0.39583333333333331], "text", ["09:30:00"]],
  ["[h]:mm", false, [1.5], "text", ["36:00:00"]],
  ["[Red]0.0 &quot;days&quot;", false, [45720], "integer", ["45720"]],
  ["00000", false, [501, 90210], "text", ["00501", "90210"]],
  ["000\\-00\\-0000", false, [12345678, 987654321], "text", ["012-34-5678", "987-65-4321"]],
  ["00000&quot;-&quot;0000", false, [5011234, 1902101234], "text", ["00501-1234", "190210-1234"]],
  ["000\\ 00", false, [1001, 11000], "text", ["010 01", "110 00"]],
])("the format %s (1904: %s) gives what Excel shows", async (format, is1904, numbers, type, values) => {
  const cells = numbers.map((number) => stored(number, 1));
  expect(await readColumn(cells, { formats: [format], is1904 })).toMatchObject({ type, values, questions: [] });
});

test.each([
  [[1.234, 5.678], "decimal", ["1.234", "5.678"]],
  [[1.234, "2,5"], "decimal", ["1.234", "2.5"]],
  [[0.1 + 0.2, stored("1.1000000000000001E-3")], "decimal", ["0.3", "0.0011"]],
  [
    [stored("9007199254740993"), stored("1.234567890123456E+17")],
    "integer",
    ["9007199254740993", "123456789012345600"],
  ],
  [["00123", 456], "text", ["00123", "456"]],
  [
    [
      ['t="b"', "<v>1</v>"],
      ['t="b"', "<v>0</v>"],
    ],
    "boolean",
    ["true", "false"],
  ],
])("typed cells are never ambiguous (%#)", async (cells, type, values) => {
  expect(await readColumn(cells)).toMatchObject({ type, values, warnings: [] });
});

test("formulas give their saved results, and errors are missing values", async () => {
  const table = await readColumn([
    ["", "<f>1+1</f><v>2</v>"],
    ['t="e"', "<f>1/0</f><v>#DIV/0!</v>"],
    ["", "<f>2+2</f>"],
    5,
  ]);
  expect(table).toMatchObject({ type: "integer", values: ["2", null, null, "5"] });
  expect(table.said).toMatch(/Line 3: an error.*\nLine 4: a formula has no saved result/);
});

test("shared text keeps its runs, spaces and escapes, without its phonetic guide", async () => {
  const strings = [
    "<r><t>a</t></r><r><t> </t></r><r><t>&lt;b&#x1F600;_x000A_c</t></r>",
    "<t>東京</t><rPh><t>トウ</t></rPh>",
  ];
  const { values } = await readColumn(
    [0, 1].map((i) => ['t="s"', `<v>${i}</v>`]),
    { strings },
  );
  expect(values).toEqual(["a <b😀\nc", "東京"]);
});

test("notes, merged headers and merged labels are read as they look", async () => {
  const merges = ["A3:A4", "B3:C3", "D3:E3", "A5:A6", "E5:E6"].map((ref) => `<mergeCell ref="${ref}"/>`).join("");
  const rows = [
    ["Sales report"],
    [],
    ["Region", "Q1", null, "Q2"],
    [null, "Units", "Value", "Units", "Value"],
    ["North", 1, 2, 3, 4],
    [null, 5, 6, 7],
    ["South", 9, 10, 11, 12],
    [],
    ["Source: the ledger"],
  ];
  const table = await readText(buildWorkbook({ data: sheetXml(rows, `<mergeCells>${merges}</mergeCells>`) }));
  expect(table.names).toEqual(["Region", "Q1 Units", "Q1 Value", "Q2 Units", "Q2 Value"]);
  expect(table.rows).toEqual([
    ["North", 1, 2, 3, 4],
    ["North", 5, 6, 7, null],
    ["South", 9, 10, 11, 12],
  ]);
  expect(table.said).toMatch(/repeated in each[^]*kept in the first[^]*Sales report[^]*the ledger/);
});

test("a long sheet is whole, and later passes do not open the file again", async () => {
  const rows = Array.from({ length: 7000 }, (_, i) => [i, `é &amp; ${i}`]);
  const file = memoryFile(buildWorkbook({ data: [["id", "text"], ...rows] }));
  const table = await readTable(file, {});
  file.open = undefined;
  const values = [];
  for await (const batch of table.batches()) values.push(...batch);
  expect(values).toEqual(rows.map(([i]) => [String(i), `é & ${i}`]));
});

test("a workbook that unpacks hugely is refused, whatever size it declares", async () => {
  const book = buildWorkbook({ data: sheetXml(PEOPLE, " ".repeat(17 * 1024 ** 2)) });
  const sizeAt = book.lastIndexOf("xl/0.xml") - 22;
  for (const declared of [book.readUInt32LE(sizeAt), 1000, 2 ** 31]) {
    book.writeUInt32LE(declared, sizeAt);
    expect(await refusal(book)).toMatchObject({ code: "too_large", message: expect.stringContaining("500 MB") });
  }
});

test("a huge range costs nothing while it is empty, and is refused once values span it", async () => {
  const withRows = (xml) =>
    sheetXml(PEOPLE).replace("<sheetData>", '<dimension ref="A1:XFD1048576"/>$&').replace("</sheetData>", `${xml}$&`);
  const formatted = withRows('<row r="1048576"><c r="XFD1048576" s="0"/></row>');
  expect(await readText(buildWorkbook({ data: formatted }))).toMatchObject({ rowCount: 2, warnings: [] });
  const { message, remedies } = await refusal(
    buildWorkbook({ data: withRows('<row><c r="XFD4"><v>1</v></c></row>'.repeat(700)) }),
  );
  expect(message).toContain("10,000,000 cells");
  expect(remedies).toEqual(["sheet"]);
});

const compound = (part) => Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from(part, "utf16le")]);

test.each([
  ["old Excel 97-2003 format", compound("Workbook")],
  ["protected by a password", compound("EncryptedPackage")],
  ["damaged", buildWorkbook({ data: PEOPLE }).subarray(0, 600)],
  ["damaged", buildWorkbook({ data: sheetXml(PEOPLE).replace("</sheetData></worksheet>", "") })],
  ["damaged", buildWorkbook({ data: [[['t="s"', "<v>7</v>"]]] })],
  ["no Excel workbook", zipSync({ "a.csv": Buffer.from("a,b") })],
  ["is empty", buildWorkbook({ data: [] })],
])("the refusal says %s, and offers no option (%#)", async (words, content) => {
  const error = await refusal(content, "book.xlsx");
  expect(error).toMatchObject({ code: "invalid_input", message: expect.stringContaining(words) });
  expect(error.remedies ?? []).toEqual([]);
});

test("spaces around a cell's text are removed and reported, as in a CSV file", async () => {
  const { values, said } = await readText(
    buildWorkbook({
      data: [
        ["team", "n"],
        ["Sales ", 1],
        [" Sales", 2],
      ],
    }),
  );
  expect(values).toEqual([
    ["Sales", "1"],
    ["Sales", "2"],
  ]);
  expect(said).toBe("Line 2 and 1 more: spaces around a cell were removed.");
});
