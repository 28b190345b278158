import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { canonicalValue } from "@/lib/data/values";
import { readText } from "@/test/read-text";

const corpus = process.env.CARREL_CORPUS;
const folder = join(corpus, "tables");
const files = readdirSync(folder, { recursive: true }).filter((file) => /\.\w+$/.test(file));
const isWorkbook = (file) => file.endsWith(".xlsx");
const isSpectrum = (file) => file.startsWith("csv-spectrum");
const sources = readFileSync(join(corpus, "SOURCES.md"), "utf8").split("\n");

function factsAbout(file) {
  const [, rows, facts] = sources.find((line) => line.startsWith(`| \`${file}\``)).split(" | ");
  return { rows, rowCount: Number(rows), facts };
}

async function read(file, options) {
  const bytes = readFileSync(join(folder, file));
  const table = await readText(file.endsWith("_crlf.csv") ? bytes.toString().replaceAll("\n", "\r\n") : bytes, options);
  const records = table.values.map((row) => Object.fromEntries(table.names.map((name, i) => [name, row[i]])));
  return { ...table, records };
}

/** The exact sum of products of canonical numbers. */
function sum(records, factors) {
  const scaled = (value) => BigInt(canonicalValue(`${value ?? 0}e12`, "integer"));
  const product = (record) => factors(record).reduce((result, value) => result * scaled(value), 1n);
  const total = records.reduce((result, record) => result + product(record), 0n);
  return canonicalValue(`${total}e-${12 * factors(records[0]).length}`, "decimal");
}

/** The facts that are not a plain sum or count, worded as SOURCES.md words them. */
const OTHER_FACTS = {
  "hr/emp_attrition.csv": ({ records }) =>
    ["Human Resources", "Research & Development", "Sales"]
      .map((name) => `${name} ${sum(records, (row) => [row.Department === name ? row.MonthlyIncome : 0])}`)
      .join(", "),
  "northwind/order_details.csv": ({ records }) =>
    `(1 - discount)) = ${sum(records, (row) => [row.unitPrice, row.quantity, (1 - row.discount).toFixed(2)])}`,
  "northwind/orders.csv": async ({ records }) => {
    const customers = (await read("northwind/customers.csv")).records.filter(({ country }) => country === "Germany");
    const ids = customers.map(({ customerID }) => customerID);
    return `(join on customerID): ${records.filter(({ customerID }) => ids.includes(customerID)).length}`;
  },
  "northwind/orders.json": ({ records }) =>
    `details items: ${records.flatMap(({ details }) => JSON.parse(details)).length}`,
  "awkward/issue-1232.csv": ({ records, types }) => `first comune is the ${types[0]} \`${records[0].comune}\``,
  "awkward/test_utf16_big.csv": ({ values }) => `last cell is \`${values.at(-1).at(-1)}\``,
};

test.each(files.filter((file) => !isSpectrum(file) && !isWorkbook(file)))(
  "%s gives its published figures",
  async (file) => {
    const { rowCount, facts } = factsAbout(file);
    const table = await read(file);
    const typeOf = (name) => table.types[table.names.indexOf(name)];
    for (const [, name, total] of facts.matchAll(/sum\((\w+)\) = (-?[\d.]+)/g)) {
      expect(typeOf(name)).toMatch(/integer|decimal/);
      expect(sum(table.records, (record) => [record[name]])).toBe(total);
    }
    for (const [, name, value, count] of facts.matchAll(/([\w.]+)=([^:;]+): (\d+)/g)) {
      const wanted = typeOf(name) === "boolean" ? String(value === "Yes") : value;
      expect(table.records.filter((record) => record[name] === wanted)).toHaveLength(Number(count));
    }
    if (OTHER_FACTS[file]) expect(facts.endsWith(await OTHER_FACTS[file](table))).toBe(true);
    // Each file has had one of its facts checked, besides its size.
    expect(expect.getState().assertionCalls).toBeGreaterThan(0);
    expect([table.rowCount, table.values.length]).toEqual([rowCount, rowCount]);
  },
);

test.each(files.filter((file) => isSpectrum(file) && file.endsWith(".csv")))(
  "%s gives its expected JSON",
  async (file) => {
    const expected = readFileSync(join(folder, file.replace("csvs", "json").replace(/csv$/, "json")), "utf8");
    const { records, rowCount } = await read(file);
    expect(rowCount).toBe(factsAbout(file).rowCount);
    // An empty cell is a missing value here, and an empty string there.
    expect(records).toEqual(JSON.parse(expected, (_, value) => (value === "" ? null : value)));
  },
);

const WORKBOOK_FACTS = {
  "xlsx/deaths.xlsx": ({ arts, other }) => {
    const ages = ({ records }) => sum(records, ({ Age }) => [Age]);
    return `sum(Age): arts ${ages(arts)}, other ${ages(other)}; arts!E6 = ${arts.values[0][4]}`;
  },
  "xlsx/sheets.xlsx": ({ data }) => `data!B2 (serial 24472) = ${data.values[0][1]}`,
  "xlsx/datasets.xlsx": ({ quakes }) => `quakes sum(stations) = ${sum(quakes.records, (row) => [row.stations])}`,
};

test.each(files.filter(isWorkbook))("each sheet of %s gives its published figures", async (file) => {
  const tables = {};
  for (const sheet of (await read(file)).sheets) {
    tables[sheet] = await read(file, { sheet }).catch((error) => {
      expect(error.message).toContain("is empty");
      return { values: [] };
    });
  }
  const { rows, facts } = factsAbout(file);
  expect(
    Object.entries(tables)
      .map(([sheet, { values }]) => `${sheet} ${values.length}`)
      .join(", "),
  ).toBe(rows);
  expect(WORKBOOK_FACTS[file](tables)).toBe(facts);
});
