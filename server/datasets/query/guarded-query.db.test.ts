import { beforeAll, expect, test } from "vitest";
import { BONUSES, SALARIES } from "../../../test/payroll";
import { addDataset, payrollTeam } from "../../../test/test-data";
import { refusal, testHost, type TestMember } from "../../../test/test-host";

const host = testHost();

const THINGS = `id,"it's ""odd""; DROP",price,ok,day,at
9007199254740993,b\\N,0.1,true,2024-02-29,2024-03-01T09:30:00Z
2,Bob'); --,0.2,false,2024-12-31,2024-03-02T00:00:00.250Z
3,"a
b",12345678901234567.89,,2025-01-01,
4,,,true,,2025-01-01T00:00:00Z
`;
const ODD = `it's "odd"; DROP`;

let owner: TestMember;
beforeAll(async () => {
  owner = await (await host.addWorkspace()).addMember("Fiona");
  await addDataset(owner, "things", THINGS);
});
const rowsOf = async (query) => (await owner.api.datasets.query.query({ from: "things", ...query })).rows;

test("cells come back exactly, as numbers only where JSON holds them", async () => {
  expect(await rowsOf({})).toEqual([
    ["9007199254740993", "b\\N", 0.1, true, "2024-02-29", "2024-03-01T09:30:00.000Z"],
    [2, "Bob'); --", 0.2, false, "2024-12-31", "2024-03-02T00:00:00.250Z"],
    [3, "a\nb", "12345678901234567.89", null, "2025-01-01", null],
    [4, null, null, true, null, "2025-01-01T00:00:00.000Z"],
  ]);
});

test("aggregates are exact, and skip missing values", async () => {
  const select = ["sum", "avg", "median", "min", "max", "count", "count_distinct"].map((fn) => ({
    fn,
    field: "price",
  }));
  const where = [{ field: "id", op: "!=", value: 3 }];
  expect(await rowsOf({ select: [...select, { fn: "count" }], where })).toEqual([[0.3, 0.15, 0.15, 0.1, 0.2, 2, 2, 3]]);
  expect(await rowsOf({ select: [{ fn: "sum", field: "price" }] })).toEqual([["12345678901234568.19"]]);
});

test.each([
  [{ field: ODD, op: "=", value: "Bob'); --" }, [2]],
  [{ field: ODD, op: "contains", value: "BOB" }, [2]],
  [{ field: ODD, op: "contains", value: "%" }, []],
  [{ field: ODD, op: "not_in", value: ["b\\N", "a\nb"] }, [2, 4]],
  [{ field: "ID", op: "<", value: 2.5 }, [2]],
  [{ field: "id", op: "in", value: ["9007199254740992", 4] }, [4]],
  [{ field: "ok", op: "!=", value: true }, [2, 3]],
  [{ field: "day", op: ">=", value: "2024-12-31" }, [2, 3]],
  [{ field: "at", op: ">", value: "2024-03-02" }, [2, 4]],
  [{ field: "price", op: "is_null" }, [4]],
])("the condition %j keeps the right rows", async (filter, ids) => {
  expect((await rowsOf({ select: ["id"], where: [filter] })).flat()).toEqual(ids);
});

test("rows sort without regard to case, with missing values last, and come in pages", async () => {
  const query = { from: "things", select: [ODD], orderBy: [{ field: ODD, desc: true }], limit: 3 };
  expect(await owner.api.datasets.query.query(query)).toMatchObject({
    rows: [["Bob'); --"], ["b\\N"], ["a\nb"]],
    hasMore: true,
  });
  expect(await owner.api.datasets.query.query({ ...query, offset: 3 })).toMatchObject({
    rows: [[null]],
    hasMore: false,
  });
  const select = ["ok", { fn: "count", as: "n" }];
  expect(await rowsOf({ select, groupBy: ["ok"], orderBy: [{ field: "n", desc: true }] })).toEqual([
    [true, 2],
    [false, 1],
    [null, 1],
  ]);
});

test.each([
  [{ select: ["nope"] }, /no field "nope"/],
  [{ select: [{ fn: "sum", field: "day" }] }, /"day" is date/],
  [{ select: [{ fn: "sum" }] }, /needs a field/],
  [{ select: ["id", { fn: "count" }] }, /"id" must be in groupBy/],
  [{ select: ["id", "id"] }, /Two result columns/],
  [{ where: [{ field: "day", op: "=", value: "2025-02-30" }] }, /dates such as/],
  [{ where: [{ field: "id", op: "contains", value: "1" }] }, /needs text/],
  [{ sql: "SELECT 1" }, /sql/],
])("the query %j is refused with its cause", async (query, cause) => {
  await expect(rowsOf(query)).rejects.toEqual(refusal("invalid_input", cause));
});

test("an unreadable field is withheld from a plain select, and denies any other use (P5)", async () => {
  const { asker } = await payrollTeam(await host.addWorkspace());
  const query = (rest) => asker.api.datasets.query.query({ from: "payroll", ...rest });
  expect(await query({ limit: 1 })).toMatchObject({
    rows: [["Ada", "Engineering", 5]],
    withheld: ["salary", "bonus"],
    rowsLimited: false,
  });
  expect(await query({ select: ["bonus"] })).toMatchObject({ columns: [], rows: [], withheld: ["bonus"] });
  for (const field of ["bonus", "salary"]) {
    const uses = [
      { where: [{ field, op: "not_null" }] },
      { orderBy: [{ field }] },
      { groupBy: [field] },
      { select: [{ fn: "count", field }] },
    ];
    for (const use of uses) await expect(query(use)).rejects.toEqual(refusal("access_denied", new RegExp(field)));
  }
  expect(asker.received.join()).not.toMatch(BONUSES);
  expect(asker.received.join()).not.toMatch(SALARIES);
});

test("a scope masks a listed field's other cells, and narrows the rows of a field that decides", async () => {
  const { asker, admin, payroll } = await payrollTeam(await host.addWorkspace());
  await payroll.grant(asker, ["bonus", "department"], { department: ["Sales"] });
  await payroll.grant(asker, ["bonus", "level"], { level: { low: "5" } });
  const query = (rest, member = asker) => member.api.datasets.query.query({ from: "payroll", ...rest });
  expect(await query({ select: ["name", "bonus"] })).toMatchObject({
    rows: [
      ["Ada", 7310002],
      ["Bo", null],
      ["Cy", 6420001],
      ["Di", 6420005],
      ["Ed", null],
    ],
    masked: [
      [1, 1],
      [4, 1],
    ],
    rowsLimited: false,
  });
  expect(await query({ select: ["name"], orderBy: [{ field: "bonus" }] })).toMatchObject({
    rows: [["Cy"], ["Di"], ["Ada"]],
    rowsLimited: true,
  });
  const select = [{ fn: "sum", field: "bonus" }];
  expect(await query({ select, where: [{ field: "level", op: ">", value: 4 }] })).toMatchObject({
    rows: [[7310002]],
    rowsLimited: false,
  });
  expect(await query({ select, where: [{ field: "department", op: "=", value: "Support" }] })).toMatchObject({
    rows: [[null]],
    rowsLimited: true,
  });

  await payroll.grant(admin, ["department"], { department: ["Sales"] });
  expect(await query({ select: [{ fn: "count" }] }, admin)).toMatchObject({ rows: [[2]], rowsLimited: true });
  await payroll.grant(admin, []);
  expect(await query({ select: [{ fn: "count" }] }, admin)).toMatchObject({ rows: [[5]], rowsLimited: false });
});
