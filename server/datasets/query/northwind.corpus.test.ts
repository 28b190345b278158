import { readFile } from "node:fs/promises";
import path from "node:path";
import { expect, test } from "vitest";
import { addDataset } from "../../../test/test-data";
import { testHost } from "../../../test/test-host";

const host = testHost();

test("a join and exact arithmetic give Northwind's known figures", async () => {
  const owner = await (await host.addWorkspace()).addMember("Fiona");
  for (const name of ["orders", "customers", "order_details"]) {
    await addDataset(
      owner,
      name,
      await readFile(path.join(process.env.CARREL_CORPUS, `tables/northwind/${name}.csv`), "utf8"),
    );
  }
  const rowsOf = async (query) => (await owner.api.datasets.query.query(query)).rows;
  const join = [{ dataset: "customers", on: [{ left: "customerID", right: "customerID" }] }];
  expect(
    await rowsOf({
      from: "orders",
      join,
      select: [{ fn: "count" }],
      where: [{ field: "country", op: "=", value: "Germany" }],
    }),
  ).toEqual([[122]]);
  const expr = { op: "*", args: ["unitPrice", "quantity", { op: "-", args: [1, "discount"] }] };
  expect(await rowsOf({ from: "order_details", select: [{ fn: "sum", expr }] })).toEqual([[1265793.0395]]);
});
