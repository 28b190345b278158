import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_FIELDS, MAX_FILE_BYTES, MAX_ROW_CHARS, tablePreviewSchema } from "@/lib/data/table-preview";
import { canonicalValue } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { memoryFile, readText } from "@/test/read-text";
import { readTable } from "./read-table";

const LONG = `id,name\n${Array.from({ length: 40_000 }, (_, i) => `${i},Ann\n`).join("")}`;

test("the preview has the first 50 rows, and batches stream them all without reading ahead", async () => {
  let bytesRead = 0;
  async function* open() {
    for (bytesRead = 0; bytesRead < LONG.length; bytesRead += 1000)
      yield Buffer.from(LONG.slice(bytesRead, bytesRead + 1000));
  }
  const table = await readTable({ name: "long.csv", open }, {});
  expect(tablePreviewSchema.parse(table.preview)).toMatchObject({ rowCount: 40_000, warnings: [] });
  expect(table.preview.rows).toEqual(Array.from({ length: 50 }, (_, i) => [i, "Ann"]));
  let next = 0;
  for await (const batch of table.batches()) {
    if (next === 0) expect(bytesRead).toBeLessThan(LONG.length / 4);
    expect(batch.every(([id]) => id === String(next++))).toBe(true);
  }
  expect(next).toBe(40_000);
});

test("cancelling stops either pass", async () => {
  await expect(readTable(memoryFile(LONG), {}, AbortSignal.abort(new Error("stop")))).rejects.toThrow("stop");
  const controller = new AbortController();
  const batches = (await readTable(memoryFile(LONG), {}, controller.signal)).batches();
  await batches.next();
  controller.abort(new Error("stop"));
  await expect(batches.next()).rejects.toThrow("stop");
});

test("a file that shrinks between the passes is not imported in part", async () => {
  const file = memoryFile("a,b\n1,2\n3,4\n");
  const table = await readTable(file, {});
  file.open = memoryFile("a,b\n1,2\n").open;
  const batches = table.batches();
  await batches.next();
  await expect(batches.next()).rejects.toThrow("changed while being read");
});

test("each limit is named", async () => {
  const wide = (count) => `${Array.from({ length: count }, (_, i) => `c${i}`)}\n${Array(count).fill(1)}\n`;
  const tooLarge = (text) => ({ code: "too_large", message: expect.stringContaining(text) });
  expect((await readText(wide(MAX_FIELDS))).columns).toHaveLength(MAX_FIELDS);
  await expect(readText(wide(MAX_FIELDS + 1))).rejects.toMatchObject(tooLarge("1000 fields"));
  await expect(readText(wide(30_000))).rejects.toMatchObject(tooLarge("1000 fields"));
  await expect(readText(`a,b\n1,"${"x".repeat(MAX_ROW_CHARS)}`)).rejects.toMatchObject(tooLarge("16,000,000"));
  // Pages that are never touched take no memory.
  async function* open() {
    yield new Uint8Array(MAX_FILE_BYTES + 1);
  }
  await expect(readTable({ name: "huge.csv", open }, {})).rejects.toMatchObject(tooLarge("1 GB"));
});

test("the owner can rename columns, but not to a blank or taken name", async () => {
  const rename = (...names) => readText("a,b\n1,2\n", { columns: names.map((name, index) => ({ index, name })) });
  expect((await rename("b", "a")).names).toEqual(["b", "a"]);
  expect((await rename(" B\n")).names).toEqual(["B", "b 2"]);
  await expect(rename("x", "X")).rejects.toThrow('cannot both be named "X"');
  await expect(rename(" ")).rejects.toThrow("Column 1 needs a name");
  await expect(rename("x", "y", "z")).rejects.toThrow("column 3, but the file has 2");
});

test("locks are suggested for pay, health and identity numbers", async () => {
  const sensitive = ["MonthlyIncome", "base_salary", "Diagnosis", "employeeSSN", "Jahresgehalt", "Date of birth"];
  const ordinary = ["payment", "Pay date", "department", "setting"];
  const names = [...sensitive, ...ordinary];
  const { columns } = await readText(`${names},ref\n${names.map(() => "x")},000-12-3456\n`);
  expect(columns.filter(({ suggestLock }) => suggestLock).map(({ name }) => name)).toEqual([...sensitive, "ref"]);
});

test("any text gives a clear refusal, or a table that keeps the contract", async () => {
  const pieces = [
    ",",
    ",",
    ";",
    "\n",
    "\n",
    '"',
    " ",
    "\0",
    "1",
    "0",
    ".",
    "-",
    "%",
    "(",
    "Total",
    "a",
    "NA",
    "03/04/25",
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: "max" });
  let tables = 0;
  const property = fc.asyncProperty(text, async (content) => {
    const table = await readText(content).catch((error) => error);
    if (table instanceof CarrelError) {
      expect(table.message).toMatch(/is empty|binary file|not closed/);
      return;
    }
    tables++;
    expect(table.values).toHaveLength(table.rowCount);
    expect(table.names.length).toBeGreaterThan(0);
    expect(new Set(table.names.filter(Boolean).map((name) => name.toLowerCase())).size).toBe(table.names.length);
    for (const row of table.values) {
      expect(row).toEqual(table.types.map((type, i) => (row[i] === null ? null : canonicalValue(row[i], type))));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(tables).toBeGreaterThan(500);
});
