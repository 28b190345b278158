import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { canonicalValue } from "@/lib/data/values";
import { readText } from "@/test/read-text";

async function readColumn(cells, options = {}, name = "value") {
  const table = await readText(`${name};key\n${cells.map((cell) => `${cell};k\n`).join("")}`, options);
  return { ...table, type: table.types[0], cells: table.values.map(([cell]) => cell) };
}

const as = (type) => ({ columns: [{ index: 0, type }] });

test.each([
  ["integer", "0|-0|+5|−7|1200", "0|0|5|-7|1200"],
  ["integer", "9223372036854775807|-9223372036854775808", "9223372036854775807|-9223372036854775808"],
  ["decimal", "9223372036854775808|1", "9223372036854775808|1"],
  ["decimal", "14.00|0.10|-0.0|.5|1.5e3|2E-3", "14|0.1|0|0.5|1500|0.002"],
  ["decimal", "0.1234567890123456789012|1", "0.1234567890123456789012|1"],
  ["integer", "1,234|1,234,567|12,34,567", "1234|1234567|1234567"],
  ["decimal", "1.234|1.234,50|0,5", "1234|1234.5|0.5"],
  ["decimal", "1 234,5|1\u202f000\u202f000", "1234.5|1000000"],
  ["decimal", "1'234.50|12", "1234.5|12"],
  ["decimal", "$1,234.50|($20.00)|-$3|$-4|$ (5)|6-", "1234.5|-20|-3|-4|-5|-6"],
  ["integer", "$1,234|$52,000", "1234|52000"],
  ["decimal", "1.234,50 €|-3,00 €", "1234.5|-3"],
  ["decimal", "12.5%|7 %|(3%)|0", "0.125|0.07|-0.03|0"],
  ["decimal", "１２．５|3", "12.5|3"],
  ["boolean", "Yes|no|NO", "true|false|false"],
  ["boolean", "WAHR|FALSCH", "true|false"],
  ["boolean", "FALSE|false", "false|false"],
  ["date", "2024-02-29|2024/3/4|2024年3月5日", "2024-02-29|2024-03-04|2024-03-05"],
  ["date", "03/04/2025|13/04/2025|1.5.2025", "2025-04-03|2025-04-13|2025-05-01"],
  ["date", "03/04/25|4/13/99", "2025-03-04|1999-04-13"],
  ["date", "4-Mar-25|March 5th, 2025|Thu, 6 Mar 2025|7. März 2025", "2025-03-04|2025-03-05|2025-03-06|2025-03-07"],
  ["timestamp", "2025-03-04 09:30:00|2025-03-04", "2025-03-04T09:30:00.000Z|2025-03-04T00:00:00.000Z"],
  ["timestamp", "2025-03-04T00:30+02:00|2025-03-04 09:30:00.5-05", "2025-03-03T22:30:00.000Z|2025-03-04T14:30:00.500Z"],
  ["timestamp", "3/14/2025 12:05 AM|3/4/2025 1:05:09 pm", "2025-03-14T00:05:00.000Z|2025-03-04T13:05:09.000Z"],
])("%s: %s", async (type, written, canonical) => {
  const column = await readColumn(written.split("|"));
  expect(column).toMatchObject({ type, cells: canonical.split("|"), questions: [] });
});

test.each([
  "00501|90210",
  "+4915112345678|+4420794600",
  "12E3|45E1|100",
  "1.2.10|1.3.11",
  "10.0.0.1|192.168.1.1",
  "NO|NO",
  "F|F",
  "NA|DE|None|Null|-",
  "09:30|17:00",
  "1-2|3-4",
])("%s stays text", async (written) => {
  const cells = written.split("|");
  expect(await readColumn(cells)).toMatchObject({ type: "text", cells, questions: [] });
});

test.each([
  ["1|2|3|about 4", '"about 4" on line 5 is not a number'],
  ["2025-01-31|2025-01-30|2025-02-30", '"2025-02-30" on line 4 is not a date'],
  ["1.5|2,5", '"1.5" on line 2 has a decimal point (1,234.5) but "2,5" on line 3'],
  ["13/01/2025|01/13/2025", '"13/01/2025" on line 2 has the day first (31/12) but "01/13/2025" on line 3'],
  ["$5|€6", "the currencies $ and €"],
  ["5%|6", 'percentages with "6" on line 3'],
])("%s stays text, with the reason", async (written, reason) => {
  const column = await readColumn(written.split("|"));
  expect(column).toMatchObject({ type: "text", cells: written.split("|") });
  expect(column.said).toContain(reason);
});

test("a column's name can mark its numbers as codes", async () => {
  expect((await readColumn(["1.10", "1.1"], {}, "appVersion")).cells).toEqual(["1.10", "1.1"]);
  expect((await readColumn(["555 123 456"], {}, "Phone number")).cells).toEqual(["555 123 456"]);
  expect((await readColumn(["1.10"], {}, "price")).cells).toEqual(["1.1"]);
});

test("the last of many rows decides the type", async () => {
  const many = Array.from({ length: 30_000 }, (_, i) => String(i));
  expect((await readColumn([...many, "0.5"])).type).toBe("decimal");
  expect((await readColumn([...many, "007"])).type).toBe("text");
});

test("markers are missing values among numbers, and only the certain ones among words", async () => {
  const numbers = await readColumn(["1", "NA", "n/a", "-", "#DIV/0!", "None", "", "2"]);
  expect(numbers).toMatchObject({ type: "integer", cells: ["1", null, null, null, null, null, null, "2"] });
  expect(numbers.said).toContain("became empty");
  const words = await readColumn([...Array(500).fill("DE"), "NA", "NULL"]);
  expect(words.cells.slice(-2)).toEqual(["NA", null]);
  expect(words.said).toContain('"NULL" became empty');
  expect((await readColumn(["DE", "NULL"], as("text"))).cells).toEqual(["DE", "NULL"]);
});

test("ids above 2^53 keep every digit in the preview", async () => {
  expect((await readColumn(["9007199254740993", "7"])).rows.map(([id]) => id)).toEqual(["9007199254740993", 7]);
});

describe("ambiguity", () => {
  test.each([
    ["dateOrder", "03/04/2025", { dmy: "2025-04-03", mdy: "2025-03-04" }],
    ["decimalMark", "1,234", { ".": "1234", ",": "1.234" }],
    ["decimalMark", "1.234", { ".": "1.234", ",": "1234" }],
  ])("%s is asked for %s, which stays text until then", async (option, cell, readings) => {
    const open = await readColumn([cell, "NA"]);
    expect(open).toMatchObject({ type: "text", cells: [cell, "NA"], questions: [{ option }] });
    expect(open.warnings).toContain(open.questions[0].text);
    expect(open.questions[0].choices.map(({ value }) => value)).toEqual(Object.keys(readings));
    for (const [value, canonical] of Object.entries(readings)) {
      expect(await readColumn([cell, "NA"], { [option]: value })).toMatchObject({
        cells: [canonical, null],
        questions: [],
      });
    }
  });

  test("another column settles it, and the preview says which", async () => {
    const table = await readText("from;to;net;tax\n03/04/2025;25/04/2025;1.234;0,5\n");
    expect(table.values).toEqual([["2025-04-03", "2025-04-25", "1234", "0.5"]]);
    expect(table.said).toContain('In "from": read with the day first (31/12), as "to" is written');
  });

  test("columns that disagree settle nothing", async () => {
    const table = await readText("a,b,c\n03/04/2025,25/04/2025,04/25/2025\n");
    expect(table).toMatchObject({ types: ["text", "date", "date"], questions: [{ option: "dateOrder" }] });
  });

  test("a point in a comma-separated file is a decimal point, and the preview says so", async () => {
    const table = await readText("a,b\nx,1.234\n");
    expect(table.values).toEqual([["x", "1.234"]]);
    expect(table.said).toContain("read with a decimal point");
  });
});

describe("the owner's types", () => {
  test.each([
    ["integer", "007|14.00", "7|14"],
    ["text", "1.50|2", "1.50|2"],
    ["boolean", "1|0", "true|false"],
    ["date", "20250331|45658|2025-03-04 00:00:00.000", "2025-03-31|2025-01-01|2025-03-04"],
  ])("%s reads %s", async (type, written, canonical) => {
    expect(await readColumn(written.split("|"), as(type))).toMatchObject({ type, cells: canonical.split("|") });
  });

  test.each([
    ["integer", "1", "1.5"],
    ["integer", "1", "9223372036854775808"],
    ["decimal", "1", "lots"],
    ["boolean", "yes", "maybe"],
    ["date", "2025-03-04", "2025-03-04 09:30"],
  ])("%s is refused for a late %s, %s", async (type, good, bad) => {
    const reading = readColumn([...Array(100).fill(good), bad], as(type));
    await expect(reading).rejects.toThrow(`Line 102 has "${bad}" in "value", which is not`);
  });

  test("a type does not answer a question", async () => {
    await expect(readColumn(["03/04/2025"], as("date"))).rejects.toThrow("choose whether the day or the month");
  });
});

test("numbers and times come out canonical and exact, in any country's spelling", async () => {
  const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN");
  const cents = fc.array(fc.bigInt(-(10n ** 22n), 10n ** 22n), { minLength: 1, maxLength: 5 });
  const time = fc.date({ min: new Date("1000-01-01"), max: new Date("9999-01-01"), noInvalidDate: true });
  const property = fc.asyncProperty(locale, cents, time, async (where, amounts, when) => {
    const exact = amounts.map((amount) => canonicalValue(`${amount}e-2`, "decimal"));
    const format = new Intl.NumberFormat(where, { minimumFractionDigits: 2 });
    expect((await readColumn(exact.map((amount) => format.format(amount)))).cells).toEqual(exact);
    const iso = when.toISOString();
    const second = iso.replace(/\.\d+/, ".000");
    const spellings = [iso, iso.slice(0, 19), `${iso.slice(0, 19)}Z`, when.toUTCString()];
    expect((await readColumn(spellings)).cells).toEqual([iso, second, second, second]);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([
  ["1996-07-04 00:00:00.000", "7/25/1996 12:00 AM", "date"],
  ["1996-07-04 00:00:00", "1996-07-05 00:00:01", "timestamp"],
  ["1996-07-04T00:00:00Z", "1996-07-05T00:00:00Z", "timestamp"],
  ["1996-07-04 00:00:00", "1996-07-05 00:00:00.0001", "timestamp"],
])("only midnight without a zone throughout is a date: %s and %s are a %s", async (one, other, type) => {
  const { types, values } = await readText(`at\n${one}\n${other}\n`);
  expect([types, values[0]]).toEqual([[type], [type === "date" ? "1996-07-04" : "1996-07-04T00:00:00.000Z"]]);
});

test("a day number with a fraction is pointed out, and can be read as a timestamp", async () => {
  const text = "created\n45720.3958333333\n45721\n";
  expect((await readText(text)).said).toContain("set the type to timestamp");
  const { values } = await readText(text, { columns: [{ index: 0, type: "timestamp" }] });
  expect(values).toEqual([["2025-03-04T09:30:00.000Z"], ["2025-03-05T00:00:00.000Z"]]);
});
