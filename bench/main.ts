/** Runs each row beside its peer against the built server. docs/performance.md gives the method. */
import { parseArgs } from "node:util";
import { z } from "zod";
import { textTable } from "@/cli/text-table";
import { importRow } from "./import";
import { openingRow, typingRow } from "./long-room";
import { measure, type Measured } from "./row";
import { withServer } from "./server";

const ROWS = [importRow, openingRow, typingRow];

const { values } = parseArgs({
  options: {
    json: { type: "boolean" },
    scale: { type: "string" },
    rounds: { type: "string" },
    only: { type: "string", multiple: true },
  },
});
const flags = z
  .object({ scale: z.coerce.number().positive().default(1), rounds: z.coerce.number().int().positive().default(3) })
  .safeParse(values);
if (!flags.success) {
  console.error("--scale takes a number above 0, and --rounds a whole number above 0.");
  process.exit(2);
}

const { scale, rounds } = flags.data;
const unknown = values.only?.find((name) => !ROWS.some((row) => row.name === name));
if (unknown !== undefined) {
  console.error(`There is no row "${unknown}". The rows are ${ROWS.map(({ name }) => name).join(", ")}.`);
  process.exit(2);
}
const rows = ROWS.filter(({ name }) => values.only?.includes(name) ?? true);
const results: Measured[] = [];
for (const row of rows) results.push(await withServer((server) => measure(row, server, scale, rounds)));
const lines = results.map(({ name, ours, peer, unit, ratio }) => [name, ours, peer, unit, ratio]);
console.log(values.json ? JSON.stringify(results) : textTable(["name", "ours", "peer", "unit", "ratio"], lines));
