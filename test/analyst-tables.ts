import type { Query } from "@/lib/data/query";
import { table } from "./analyst-host";

/** Small unrelated datasets for the built-in analyst's tests. */

export const payroll = table(
  "payroll",
  {
    name: "text",
    department: "text",
    role: "text",
    country: "text",
    OverTime: "text",
    is_remote: "boolean",
    age: "integer",
    hire_date: "date",
    bonus: "decimal",
    salary: "integer",
    email: "text",
  },
  [
    ["Ada", "Sales", "Manager", "DE", "Yes", true, 52, "2019-03-01", 1000.5, 90000, "ada@example.com"],
    ["Bo", "Sales", "Sales Executive", "FR", "No", false, 31, "2024-03-15", 500, 50000, null],
    ["Cy", "Research & Development", "Engineer", "DE", "No", true, 44, "2024-07-01", 2000, 90000, "cy@example.com"],
    ["Di", "Research & Development", "Engineer", "IN", "Yes", false, 27, "2022-11-20", null, 60000, null],
    ["Ed", "Legal", "Legal", "US", "No", false, 39, "2021-01-05", 100, 70000, "ed@example.com"],
  ],
);

export const survey = table(
  "export 7",
  {
    EmployeeNumber: "integer",
    Department: "text",
    Gender: "text",
    MonthlyIncome: "integer",
    MonthlyRate: "integer",
    DailyRate: "integer",
    PercentSalaryHike: "integer",
    TotalWorkingYears: "integer",
    YearsAtCompany: "integer",
    YearsWithCurrManager: "integer",
  },
  [
    [1, "Sales", "Female", 5000, 1, 2, 11, 8, 6, 5],
    [2, "Support", "Male", 3000, 3, 4, 20, 10, 2, 1],
  ],
);

export const orders = table(
  "orders",
  {
    orderID: "integer",
    customerID: "text",
    orderDate: "timestamp",
    shippedDate: "timestamp",
    shipCountry: "text",
    shipCity: "text",
    status: "text",
    total: "decimal",
    units: "integer",
  },
  [
    [1, "ALFA", "2024-01-05T10:00:00.000Z", "2024-01-09T10:00:00.000Z", "Germany", "Berlin", "In Progress", 10, 1],
    [2, "ALFA", "2024-03-31T23:00:00.000Z", null, "UK", "London", "Not Started", 25.5, 4],
    [3, "BETA", "2023-12-31T00:00:00.000Z", "2024-01-02T00:00:00.000Z", "Germany", null, "Started", 40, 2],
    [4, "CETA", "2023-06-01T00:00:00.000Z", null, "France", null, "Missing", 5, 2],
  ],
);

export const customers = table(
  "customers",
  { customerID: "text", name: "text", city: "text", country: "text", postal_code: "text" },
  [
    ["ALFA", "Alfa *Foods*", "Berlin", "Germany", "12209"],
    ["BETA", "O'Brien, Ltd.", "Cork", "Ireland", "T12"],
  ],
);

export const cars = table(
  "cars",
  {
    model: "text",
    maker: "text",
    "Max Speed": "integer",
    count: "integer",
    "Price (USD)": "decimal",
    year: "integer",
    grade: "text",
    "Growth %": "decimal",
  },
  [
    ["Swift", "Acme", 180, 3, 20000, 2020, "A", 1.5],
    ["Bolt", "Zenith", 240, 1, 55000, 2023, "A+", 2.5],
  ],
);

export const foreign = table("Umsätze", { Größe: "decimal", Région: "text", 销售额: "integer", 地区: "text" }, [
  [1.5, "Île-de-France", 10, "华东"],
  [2.5, "Bretagne", 20, "华北"],
]);

export const revenue = table("revenue", { customer_id: "integer", region: "text", month: "date", amount: "decimal" }, [
  [1, "EU", "2024-01-01", 10],
  [1, "EU", "2024-02-01", 30],
  [2, "US", "2024-01-01", 25],
]);

/** A query on one line, with each aggregate written as `fn(field)` wherever it is used. */
export function outline(query: Query | undefined): string | undefined {
  if (!query) return undefined;
  const { select = ["*"], where, groupBy, orderBy = [], limit } = query;
  const show = (item: (typeof select)[number]) => (typeof item === "string" ? item : `${item.fn}(${item.field ?? ""})`);
  const order = orderBy
    .filter(({ field, desc }) => desc === true || !groupBy?.includes(field))
    .map(
      ({ field, desc }) =>
        show(select.find((item) => typeof item !== "string" && item.as === field) ?? field) + (desc ? " desc" : ""),
    );
  return [
    select.slice(groupBy?.length).map(show).join(", "),
    groupBy && `by ${groupBy.join(", ")}`,
    where &&
      `if ${where.map((each) => [each.field, each.op, ...("value" in each ? [String(each.value)] : [])].join(" ")).join("; ")}`,
    order.length > 0 && `order ${order.join(", ")}`,
    limit !== undefined && `limit ${limit}`,
  ]
    .filter(Boolean)
    .join(" ");
}
