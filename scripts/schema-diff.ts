/**
 * Prints the SQL that takes the migrated database to prisma/schema.prisma: the start of the next migration.
 * Exits with 1 when there is any. Prisma's native engine is a download, and `prisma migrate diff` passes blindly
 * without it, so this drives the WebAssembly engine. It does not see policies or checks.
 */
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from "@prisma/driver-adapter-utils";
import type * as SchemaEngineModule from "@prisma/schema-engine-wasm";
import pg from "pg";
import { startEmbeddedPostgres } from "../server/platform/embedded-postgres";
import { migrate } from "../server/platform/migrate";

type Glue = typeof SchemaEngineModule & { __wbg_set_wasm(exports: WebAssembly.Exports): void };

async function loadEngine(): Promise<Glue> {
  Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message: console.error } });
  const entry = import.meta.resolve("@prisma/schema-engine-wasm");
  const glue = (await import(new URL("schema_engine_bg.js", entry).href)) as Glue & WebAssembly.ModuleImports;
  const bytes = await fs.readFile(new URL("schema_engine_bg.wasm", entry));
  const { instance } = await WebAssembly.instantiate(bytes, { "./schema_engine_bg.js": glue });
  glue.__wbg_set_wasm(instance.exports);
  (instance.exports.__wbindgen_start as () => void)();
  return glue;
}

/** The adapter refuses the catalog's one-byte "char" type, which the engine needs as a character. */
function adapterFor(pool: pg.Pool): PrismaPg {
  const { CHAR, TEXT } = pg.types.builtins;
  const charColumns = new WeakMap<object, Set<number>>();
  const plainQuery = pool.query.bind(pool);
  const query = async (config: pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> => {
    const result = await plainQuery(config, values);
    const chars = result.fields.filter((field) => field.dataTypeID === CHAR.valueOf());
    charColumns.set(result.rows, new Set(chars.map((field) => result.fields.indexOf(field))));
    for (const field of chars) field.dataTypeID = TEXT;
    return result;
  };
  const factory = new PrismaPg(Object.assign(pool, { query }));
  const plainConnect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await plainConnect();
    const plainRaw = adapter.queryRaw.bind(adapter);
    adapter.queryRaw = async (statement) => {
      const result = await plainRaw(statement);
      for (const at of charColumns.get(result.rows) ?? []) result.columnTypes[at] = ColumnTypeEnum.Character;
      return result;
    };
    return adapter;
  };
  return factory;
}

async function diffAgainst(url: string): Promise<{ sql: string; drifted: boolean }> {
  const content = await fs.readFile("prisma/schema.prisma", "utf8");
  const files = [{ path: "schema.prisma", content }];
  const pool = new pg.Pool({ connectionString: url });
  const { SchemaEngine } = await loadEngine();
  const adapter = bindMigrationAwareSqlAdapterFactory(adapterFor(pool));
  const engine = await SchemaEngine.new({ datamodels: [["schema.prisma", content]] }, () => undefined, adapter);
  const { stdout, exitCode } = await engine.diff({
    from: { tag: "schemaDatasource", files, configDir: "." },
    to: { tag: "schemaDatamodel", files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  await pool.end();
  return { sql: stdout ?? "", drifted: exitCode !== 0 };
}

const folder = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-schema-"));
const postgres = await startEmbeddedPostgres(folder, "only-for-this-check");
try {
  await migrate(postgres.url);
  const { sql, drifted } = await diffAgainst(postgres.url);
  console.log(drifted ? sql : "The migrations match the schema.");
  process.exitCode = drifted ? 1 : 0;
} finally {
  await postgres.stop();
  await fs.rm(folder, { recursive: true });
}
