import { readTable } from "@/server/datasets/files/read-table";

export function memoryFile(content, name = "table.csv") {
  return {
    name,
    async *open() {
      yield Buffer.from(content);
    },
  };
}

/** The preview of a file with this content, with its names, its types, every canonical row and the warnings as one text. */
export async function readText(content, options = {}) {
  const table = await readTable(memoryFile(content), options);
  const values = [];
  for await (const batch of table.batches()) values.push(...batch);
  const { columns, warnings } = table.preview;
  return {
    ...table.preview,
    names: columns.map(({ name }) => name),
    types: columns.map(({ type }) => type),
    values,
    said: warnings.join("\n"),
  };
}
