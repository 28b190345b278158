import { beforeAll, expect, test } from "vitest";
import { callsThenEchoes } from "../../../test/mock-provider";
import { addAgent } from "../../../test/test-agent";
import { addDataset, ask, watchBlocks } from "../../../test/test-data";
import { refusal, testHost } from "../../../test/test-host";

const host = testHost();

async function furnish() {
  const workspace = await host.addWorkspace();
  const [owner, other, reader] = [
    await workspace.addMember("Fiona", "admin"),
    await workspace.addMember("Omar"),
    await workspace.addMember("Eli"),
  ];
  const orders = await addDataset(
    owner,
    "orders",
    "id,customer,price,count,at\n1,A,9.99,3,2024-12-30T23:30:00Z\n2,A,0.1,0,2025-01-05T10:00:00Z\n3,B,20,7,2025-04-01T00:00:00Z\n4,Z,1,1,\n",
  );
  const customers = await addDataset(other, "customers", "id,address.country,parent\nA,DE,\nB,US,A\n");
  await customers.grant(owner, ["id", "address.country", "parent"]);
  return { owner, reader, orders, customers };
}

let cast: Awaited<ReturnType<typeof furnish>>;
beforeAll(async () => {
  cast = await furnish();
});
const query = (rest, member = cast.owner) => member.api.datasets.query.query({ from: "orders", ...rest });
const join = [{ dataset: "customers", on: [{ left: "customer", right: "id" }] }];
const revenue = {
  join,
  select: ["address.country", { fn: "sum", expr: { op: "*", args: ["price", "count"] }, as: "revenue" }],
  groupBy: ["address.country"],
};

test("a join sums exact products by the other dataset's field, and having keeps some groups", async () => {
  expect((await query(revenue)).rows).toEqual([
    ["DE", 29.97],
    ["US", 140],
  ]);
  expect((await query({ ...revenue, having: [{ field: "revenue", op: ">", value: 100 }] })).rows).toEqual([
    ["US", 140],
  ]);
});

test("a name that two datasets share is written with its dataset, and a dataset can join itself", async () => {
  const names = (await query({ join })).columns.map(({ name }) => name);
  expect(names).toEqual(["orders.id", "customer", "price", "count", "at", "customers.id", "address.country", "parent"]);
  await expect(query({ join, select: ["id"] })).rejects.toEqual(
    refusal("invalid_input", /"orders.id" or "customers.id"/),
  );
  const parents = [{ dataset: "customers", as: "up", type: "left", on: [{ left: "parent", right: "id" }] }];
  expect(
    (await query({ from: "customers", join: parents, select: ["customers.id", "up.address.country"] })).rows,
  ).toEqual([
    ["A", null],
    ["B", "DE"],
  ]);
});

test("a bucket is its period's first day in UTC, and weeks start on Monday", async () => {
  const select = ["day", "week", "month", "quarter", "year"].map((bucket) => ({
    expr: { bucket, field: "at" },
    as: bucket,
  }));
  expect((await query({ select, limit: 2 })).rows).toEqual([
    ["2024-12-30", "2024-12-30", "2024-12-01", "2024-10-01", "2024-01-01"],
    ["2025-01-05", "2024-12-30", "2025-01-01", "2025-01-01", "2025-01-01"],
  ]);
});

test("a quotient keeps its remainder, and a division by zero has no value", async () => {
  const select = [{ expr: { op: "/", args: ["id", "count"] }, as: "share" }];
  expect((await query({ select })).rows.flat()).toEqual([0.333333333333333, null, 0.428571428571429, 4]);
});

test.each([
  [{ join: [{ dataset: "customers", on: [{ left: "id", right: "id" }] }] }, /"id" is integer and "id" is text/],
  [{ join: [{ dataset: "orders", on: [{ left: "id", right: "id" }] }] }, /twice/],
  [{ select: [{ expr: { op: "+", args: ["customer", 1] }, as: "x" }] }, /"customer" is text/],
  [{ select: [{ expr: { bucket: "year", field: "id" }, as: "x" }] }, /no year/],
  [{ select: [{ fn: "count", as: "n" }], where: [{ field: "n", op: ">", value: 1 }] }, /only having/],
  [{ having: [{ field: "id", op: ">", value: 1 }] }, /needs groupBy/],
  [{ where: [{ or: [{ field: "id", op: "like", value: 1 }] }] }, /where.0.or.0.op/],
])("the query %j is refused with its cause", async (given, cause) => {
  await expect(query(given)).rejects.toEqual(refusal("invalid_input", cause));
});

test("a join needs both datasets' grants, its keys included, and its answer carries both labels (P5, P6)", async () => {
  const { owner, reader, orders, customers } = await furnish();
  const { model } = await addAgent(host, owner, callsThenEchoes(["query", { from: "orders", ...revenue }]));
  await owner.api.datasets.allow.mutate({ datasetId: orders.id, model });
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Sales", everyone: "editor" });
  expect((await ask(owner, roomId, "Revenue?", "helper")).answer).toContain("is not allowed for this agent's model");
  await customers.owner.api.datasets.allow.mutate({ datasetId: customers.id, model });
  const seen = watchBlocks(reader, roomId);
  await ask(owner, roomId, "Revenue?", "helper");

  await orders.grant(reader, ["customer", "price", "count"]);
  await customers.grant(reader, ["address.country"]);
  await expect(query(revenue, reader)).rejects.toEqual(refusal("access_denied", /"id" in "customers".*Omar/));
  await expect.poll(seen.latest).toMatchObject({ state: "sealed", sources: [{ owner: "Omar" }, { owner: "Fiona" }] });
  await customers.grant(reader, ["id"]);
  await expect.poll(seen.latest).toMatchObject({
    state: "open",
    content: {
      table: {
        rows: [
          ["DE", 29.97],
          ["US", 140],
        ],
      },
    },
  });
});

test("a failure that depends on a cell carries that cell's label (P6)", async () => {
  const { owner, reader, orders } = await furnish();
  const huge = { op: "*", args: Array(20).fill({ op: "*", args: [...Array(19).fill(1e308), "price"] }) };
  const overflow = { from: "orders", select: [{ expr: { op: "*", args: [huge, huge] }, as: "x" }] };
  const { model } = await addAgent(host, owner, callsThenEchoes(["query", overflow]));
  await owner.api.datasets.allow.mutate({ datasetId: orders.id, model });
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Sales", everyone: "editor" });
  const { runId, answer } = await ask(owner, roomId, "Probe", "helper");
  expect(answer).toContain("too large");
  await expect(reader.api.runs.wait.query({ runId })).rejects.toEqual(refusal("access_denied"));
});
