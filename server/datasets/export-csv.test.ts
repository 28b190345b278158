import Papa from "papaparse";
import { expect, test } from "vitest";
import { wholeExport } from "@/lib/data/csv-export";
import { csvFileName, csvHeader, csvRows } from "./export-csv";

const column = (type, cells) =>
  csvRows({ columns: [{ name: "a", type }], rows: cells.map((cell) => [cell]), masked: [] });
const parsed = (csv: string) => Papa.parse<string[]>(csv, { delimiter: ",", newline: "\r\n" }).data.slice(0, -1).flat();

test("a text cell or a name that looks like a formula stays text", () => {
  const formulas = [
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "\tx",
    "\rx",
    "  =1",
    " \tx",
    "\n=1",
    "\u00a0-2",
    "＝1",
    '=A("b",1)',
  ];
  expect(parsed(column("text", formulas))).toEqual(formulas.map((text) => `'${text}`));
  expect(csvHeader([{ name: "=cmd", type: "integer" }])).toBe("\uFEFF'=cmd\r\n");
});

test("other text, and numbers of either sign, come back as they were", () => {
  const texts = ["a=1", 'say "hi", twice', "two\r\nlines", " padded ", "Zoë 東京", "a;b"];
  expect(parsed(column("text", texts))).toEqual(texts);
  expect(column("decimal", [-1.5, 1e-7, "-12345678901234567890.5", null])).toBe(
    '-1.5\r\n0.0000001\r\n-12345678901234567890.5\r\n""\r\n',
  );
});

test.each([
  ["Payroll 2025.csv", "Payroll 2025.csv"],
  ['../../a"\r\nSet-Cookie: b', "a_Set-Cookie_ b.csv"],
  ["report\u202Eexe", "report_exe.csv"],
  ["給与", "給与.csv"],
  ["NUL", "NUL_.csv"],
  ["...", "dataset.csv"],
  ["x".repeat(300), `${"x".repeat(60)}.csv`],
])("the file of %j has a safe name", (name, fileName) => {
  expect(csvFileName(name)).toBe(fileName);
});

test("a stream that ends cleanly before its last row is a failure", async () => {
  const read = async (csv: string) => {
    let size = 0;
    for await (const bytes of wholeExport(new Response(csv).body, 2)) size += bytes.length;
    return size;
  };
  expect(await read('a\r\n"1\n1"\r\n2\r\n')).toBe(13);
  await expect(read('a\r\n"1\n1"\r\n2')).rejects.toThrow("stopped after 1 of 2 rows");
});
