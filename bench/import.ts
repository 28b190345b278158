import assert from "node:assert/strict";
import { createReadStream, createWriteStream } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { uploadFile } from "@/cli/client";
import { fieldIdAt } from "@/lib/data/field-names";
import type { FieldType } from "@/lib/data/values";
import { deriveRootKey, newSeed } from "@/lib/owner-key/seed";
import { expiryAfter, OWNER_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { sqlTypes } from "@/server/datasets/dataset-table";
import { biscuit } from "@/server/platform/biscuit";
import { type Row, timeMs } from "./row";
import type { Server } from "./server";

const ROWS = 1_000_000;
const REGIONS = ["North", "South", "East", "West", "Central"];

function moment(n: number): string {
  return new Date(Date.UTC(2015, 0, 1) + ((n * 7919) % 315_000_000) * 1000).toISOString();
}

const COLUMNS: [name: string, type: FieldType, cell: (n: number) => string | number][] = [
  ["id", "integer", (n) => n],
  ["customer", "text", (n) => `Customer ${(n * 31) % 50_000}`],
  ["email", "text", (n) => `person${n}@example.com`],
  ["region", "text", (n) => REGIONS[n % REGIONS.length] ?? ""],
  ["quantity", "integer", (n) => (n * 17) % 500],
  ["price", "decimal", (n) => (((n * 613) % 1_000_000) / 100).toFixed(2)],
  ["discount", "decimal", (n) => (n % 7 === 0 ? "" : ((n % 40) / 100).toFixed(2))],
  ["paid", "boolean", (n) => String(n % 3 > 0)],
  ["ordered", "date", (n) => moment(n).slice(0, 10)],
  ["shipped", "timestamp", (n) => `${moment(n + 40).slice(0, 19)}Z`],
];

function* csvLines(rows: number): Generator<string> {
  yield `${COLUMNS.map(([name]) => name).join()}\n`;
  for (let n = 1; n <= rows; n++) yield `${COLUMNS.map(([, , cell]) => cell(n)).join()}\n`;
}

async function importFile({ api }: Server, file: string, rows: number): Promise<number> {
  const { workspace, me } = await api.workspaces.current.query();
  let datasetId = "";
  const elapsedMs = await timeMs(async () => {
    const uploadId = (datasetId = await uploadFile(file));
    const { columns } = await api.datasets.preview.mutate({ uploadId, options: {} });
    assert.deepEqual(
      columns.map(({ type }) => type),
      COLUMNS.map(([, type]) => type),
    );
    const { secretKey, publicKey: rootPublicKey } = deriveRootKey(newSeed(), datasetId, 1);
    const grant = signGrant(biscuit(), secretKey, {
      workspaceId: workspace.id,
      datasetId,
      holderId: me.id,
      fieldIds: columns.map((_, at) => fieldIdAt(at)),
      scope: [],
      expiresAt: expiryAfter(OWNER_GRANT_SECONDS),
    });
    await api.datasets.create.mutate({ uploadId, name: "orders", options: {}, lock: [], rootPublicKey, grant });
    assert.equal((await api.datasets.query.query({ from: "orders", limit: 1 })).rows.length, 1);
  });
  assert.deepEqual((await api.datasets.query.query({ from: "orders", select: [{ fn: "count" }] })).rows, [[rows]]);
  await api.datasets.delete.mutate({ datasetId });
  return elapsedMs;
}

async function bareCopy({ postgres }: Server, file: string, rows: number): Promise<number> {
  await postgres.query(`CREATE TABLE bare (${COLUMNS.map(([name, type]) => `${name} ${sqlTypes[type]}`).join()})`);
  const copy = copyFrom("COPY bare FROM STDIN WITH (FORMAT csv, HEADER)");
  const elapsedMs = await timeMs(() => pipeline(createReadStream(file), postgres.query(copy)));
  assert.equal(copy.rowCount, rows);
  await postgres.query("DROP TABLE bare");
  return elapsedMs;
}

export const importRow: Row = {
  name: "import",
  unit: "ms",
  async prepare(server, scale) {
    const rows = Math.ceil(ROWS * scale);
    const file = path.join(server.scratch, "orders.csv");
    await pipeline(csvLines(rows), createWriteStream(file));
    return { ours: () => importFile(server, file, rows), peer: () => bareCopy(server, file, rows) };
  },
};
