import { describe, expect, test } from "vitest";
import { readText } from "@/test/read-text";

const HEADER = "name,team,pay\n";
const BODY = "Ann,Sales,10\nBob,Legal,20\nCy,Sales,35\n";
const NAMES = ["name", "team", "pay"];
const VALUES = [
  ["Ann", "Sales", "10"],
  ["Bob", "Legal", "20"],
  ["Cy", "Sales", "35"],
];

describe("above the data", () => {
  test.each([
    ["Pay report\n", 2],
    ["Pay report,,\n,,\n", 3],
    [",Pay report,\n", 2],
    ["Pay report, March\n", 2],
    ["Pay report\nPrinted by:,Di\nDate,2025-01-31\n\n", 5],
    ["# Pay report\n# made by a script, nightly\n", 3],
    ["Pay report, March, final\n\n", 3],
    ["Pay report,,2025-01-31\n", 2],
  ])("%j is set aside and reported", async (title, headerRow) => {
    const table = await readText(title + HEADER + BODY);
    expect(table).toMatchObject({ names: NAMES, values: VALUES, detected: { headerRow } });
    expect(table.said).toContain('above the table: line 1 ("');
  });

  test("a title is found above a table of words alone", async () => {
    const table = await readText("Staff\nname,team\nAnn,Sales\nBob,Legal\n");
    expect(table).toMatchObject({ names: ["name", "team"], rowCount: 2 });
  });

  test.each(["Ann,Sales\nBob,Legal\n", "Ann,n/a\nBob,4\n", "Ann\nBob\n"])(
    "the first row of %j could be data, so the preview says that it became the header",
    async (text) => {
      expect((await readText(text)).said).toMatch(/The names were taken from line 1 \("Ann.*set the header row to 0/);
      const { rowCount, said } = await readText(text, { headerRow: 0 });
      expect([rowCount, said]).toEqual([2, expect.not.stringContaining("header row")]);
    },
  );

  test.each([
    [",Q1,,Q2,\nRegion,In,Out,In,Out\n", ["Region", "Q1 In", "Q1 Out", "Q2 In", "Q2 Out"]],
    ["Region,Q1,,Q2,\n,In,Out,In,Out\n", ["Region", "Q1 In", "Q1 Out", "Q2 In", "Q2 Out"]],
    ["Region,Q1,Q1,Q2,Q2\nRegion,In,Out,In,Out\n", ["Region", "Q1 In", "Q1 Out", "Q2 In", "Q2 Out"]],
    ["Region,In,,Out,\n,2023,2024,2023,2024\n", ["Region", "In 2023", "In 2024", "Out 2023", "Out 2024"]],
    ["Region,a,b,c,d\n,(kg),%,-,$\n", ["Region", "a (kg)", "b %", "c", "d $"]],
    ["Region,2021,2022,2023,2024\n", ["Region", "2021", "2022", "2023", "2024"]],
    ["Region,1,2,3,4\n", ["Region", "1", "2", "3", "4"]],
    [",a,,A,a 2\n", ["Column 1", "a", "Column 3", "A 3", "a 2"]],
    ["Region,a,b,,\n", ["Region", "a", "b", "Column 4", "Column 5"]],
    ['"Sales\nregion", a\u200b ,b\x07,c,d\n', ["Sales region", "a", "b", "c", "d"]],
    ["", ["Column 1", "Column 2", "Column 3", "Column 4", "Column 5"]],
  ])("%j names the columns", async (header, names) => {
    const table = await readText(`${header}North,11,2,3,4\nSouth,5,6,7,8\n`);
    expect(table).toMatchObject({ names, rowCount: 2, types: ["text", "integer", "integer", "integer", "integer"] });
  });

  test.each(["Di,Sales,unknown", "Di,,", "Di,-,-", "Di,Sales,(5)"])("a first row of %j is data", async (row) => {
    expect(await readText(`${HEADER}${row}\n${BODY}`)).toMatchObject({ names: NAMES, rowCount: 4 });
  });

  test("long names stay unique within the limit", async () => {
    const { names } = await readText(`${"x".repeat(400)}a,${"x".repeat(400)}b\n1,2\n`);
    expect(names).toEqual(["x".repeat(300), `${"x".repeat(295)} 2`]);
  });

  test("the owner's header row is obeyed", async () => {
    expect(await readText(`a,b,c\n${HEADER}${BODY}`, { headerRow: 2 })).toMatchObject({ names: NAMES, values: VALUES });
    expect((await readText(HEADER + BODY, { headerRow: 0 })).values).toEqual([NAMES, ...VALUES]);
    await expect(readText(HEADER + BODY, { headerRow: 9 })).rejects.toThrow("Row 9 cannot be the header");
  });

  test("a header alone is a table without rows", async () => {
    const table = await readText(HEADER);
    expect(table).toMatchObject({ names: NAMES, rowCount: 0, values: [] });
    expect(table.said).toContain("no rows");
  });
});

describe("below the data", () => {
  test.each([
    "Total,,65\n",
    ",Grand total:,65\n",
    "Total,All,65\nAverage,,21.67\n",
    ",,65\n",
    "\nTotal,,999\n",
    "Source: payroll office\n",
    "* before tax,,\n",
    "(3 rows)\n",
    "```\n",
    "Total,,65\n\nAll figures in euros,,\nExported on 3 May,by Di,\n",
  ])("%j is set aside and reported", async (footer) => {
    const table = await readText(HEADER + BODY + footer);
    expect(table).toMatchObject({ values: VALUES, types: ["text", "text", "integer"], questions: [] });
    expect(table.said).toContain("below the table");
    expect((await readText(HEADER + BODY + footer, { footer: "keep" })).rowCount).toBeGreaterThan(3);
  });

  test.each([
    "Total,France,65",
    "Total Care,,12",
    "Average,Sales,5",
    "Di,,",
    "Di van Dyke",
    ",,12",
    "Di,Sales,65",
    "\nDi,,",
  ])("%j is data", async (row) => {
    expect((await readText(`${HEADER}${BODY}${row}\n`)).rowCount).toBe(4);
  });

  test("a total that does not add up is kept, and asked about", async () => {
    const text = `${HEADER}${BODY}Total,,70\n`;
    expect(await readText(text)).toMatchObject({ rowCount: 4, questions: [{ option: "footer" }] });
    expect(await readText(text, { footer: "drop" })).toMatchObject({ values: VALUES, questions: [] });
    expect(await readText(text, { footer: "keep" })).toMatchObject({ rowCount: 4, questions: [] });
  });

  test("a total in decimal commas is checked against every row", async () => {
    const table = await readText(`item;price\n${"bolt;0,25\n".repeat(20_000)}Summe;5.000,00\n`);
    expect(table).toMatchObject({ rowCount: 20_000, questions: [] });
  });

  test("a note above a last row of data is not lost, and a subtotal is pointed out", async () => {
    const table = await readText(`${HEADER}${BODY}Subtotal,,65\nNote: new staff\nDi,Legal,5\n`);
    expect(table.rowCount).toBe(6);
    expect(table.said).toContain("Line 5: a row that looks like a total was kept");
  });
});

test("notes scattered over the columns, above and below, are set aside", async () => {
  const body = "Ann,Sales,10,1\nBob,Legal,20,2\nCy,Sales,35,3\n";
  const table = await readText(`Read,,this,first\nor,else,,please\nname,team,pay,level\n${body}Thanks,,,\n,,see,you\n`);
  expect(table).toMatchObject({
    names: [...NAMES, "level"],
    rowCount: 3,
    types: ["text", "text", "integer", "integer"],
  });
  expect(table.said).toMatch(/above the table: line 1 .* line 2[^]*below the table.* line 7 .* line 8/);
  const grouped = await readText(`Staff,,,\nWho,,What,\nname,team,pay,level\n${body}Di,Legal,,\n`);
  expect(grouped).toMatchObject({ names: ["Who name", "Who team", "What pay", "What level"], rowCount: 4 });
});

describe("within the data", () => {
  test("empty rows and columns, trailing separators and repeated headers are set aside and reported", async () => {
    const table = await readText(
      ",name,team,pay\n,Ann,Sales,10,\n\n,,,\n,name,team,pay\n,Bob,Legal,20\n,Cy,Sales,35\n",
    );
    expect(table).toMatchObject({ names: NAMES, values: VALUES });
    expect(table.warnings.toSorted()).toEqual([
      "Line 2: a separator at the end was ignored.",
      "Line 3 and 1 more: an empty row was set aside.",
      "Line 5: a repeat of the header was set aside.",
      "Set aside for having no name and no values: column 1.",
    ]);
  });

  test("rows with too many or too few cells lose nothing, and are named by line", async () => {
    const table = await readText(`${HEADER}"A\nB",Legal\nLee, Di,Sales,5\n${BODY}`);
    expect(table.values.slice(0, 2)).toEqual([
      ["A\nB", "Legal", null, null],
      ["Lee", "Di", "Sales", "5"],
    ]);
    expect(table.said).toContain("Line 2: the last cells are missing");
    expect(table.said).toContain("Line 4: there are more cells than names");
  });
});
