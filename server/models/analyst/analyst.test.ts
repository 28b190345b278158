import { afterEach, describe, expect, it, vi } from "vitest";
import type { Message } from "@/lib/runner/messages";
import { ask, type Run, table } from "@/test/analyst-host";
import { customers, orders, outline, payroll, revenue, survey } from "@/test/analyst-tables";
import { analyst } from "./analyst";

afterEach(() => vi.useRealTimers());

const names = ({ calls }: Run) => calls.map(({ name }) => name);
const argumentsOf = ({ calls }: Run, tool: string) =>
  calls.filter(({ name }) => name === tool).map((call) => call.arguments);

async function step(messages: Message[]) {
  const signal = new AbortController().signal;
  return (await analyst({ instructions: "", messages, tools: [], signal, onText: () => undefined })).message;
}

describe("a run", () => {
  it("lists the datasets, runs one query and states its reading", async () => {
    const run = await ask("average bonus by department", [payroll, orders, customers, revenue]);
    expect(names(run)).toEqual(["list_datasets", "query"]);
    expect(run.query).toEqual({
      from: "payroll",
      select: ["department", { fn: "avg", field: "bonus", as: "average bonus" }],
      groupBy: ["department"],
      orderBy: [{ field: "department" }],
    });
    expect(run.text).toBe("Average of bonus by department, in payroll. *(Built in, not a language model.)*");
    expect(run.messages.at(-1)).toMatchObject({ text: run.text, toolCalls: [] });
  });

  it("resumes from any stored step, on any later day, with the same call", async () => {
    vi.setSystemTime("2025-05-31T23:59:00Z");
    const { messages, calls } = await ask("top 1 engineers hired last month by bonus", [payroll], {
      access: { bonus: "requestable" },
    });
    expect(new Set(calls.map(({ id }) => id)).size).toBe(calls.length);
    expect(calls.at(-1)?.name).toBe("query");
    vi.setSystemTime("2025-06-02T08:00:00Z");
    for (let at = 3; at < messages.length; at += 2) expect(await step(messages.slice(0, at))).toEqual(messages[at]);
  });

  it("reports a failed tool, with no figure", async () => {
    const { messages } = await ask("total bonus", [payroll]);
    const error = { code: "invalid_input", message: "The query took too long." };
    const reply = await step([
      ...messages.slice(0, 4),
      { role: "tool", callId: "analyst-2", name: "query", outcome: { ok: false, error } },
    ]);
    expect(reply.text).toContain("there is no figure. The query took too long.");
  });

  it("describes the data, and says when there is none", async () => {
    const run = await ask("What data is there?", [payroll, orders], {
      access: { salary: "locked", bonus: "requestable" },
    });
    expect(names(run)).toEqual(["list_datasets"]);
    expect(run.text).toContain("bonus (on request), salary (locked)");
    expect(run.text).toContain("**orders**, owned by Olive Owner");
    expect((await ask("help", [])).text).toContain("no datasets yet");
  });
});

describe("looking values up", () => {
  it("never sends a word that the grammar or the schema explains, except within a longer run", async () => {
    const run = await ask("average bonus by department in DE", [payroll, orders]);
    const [call, ...others] = argumentsOf(run, "find_values");
    expect(others).toEqual([]);
    expect(call.dataset).toBe("payroll");
    expect(call.terms.filter((term) => !term.includes("DE"))).toEqual([]);
  });

  it("leaves alone a dataset that the question's fields rule out", async () => {
    const shops = table("shops", { shop: "text", region: "text" }, [["Corner", "EU"]]);
    const run = await ask("total amount in EU", [shops, revenue]);
    expect(argumentsOf(run, "find_values")).toMatchObject([{ dataset: "revenue" }]);
  });

  it("looks for Yes and No only in the field that was named", async () => {
    const run = await ask("average bonus with overtime", [payroll]);
    expect(argumentsOf(run, "find_values")).toMatchObject([{ fields: ["OverTime"] }]);
  });

  it("takes in every spelling that differs only in case", async () => {
    const mixed = table("tickets", { state: "text" }, [["Open"], ["open"], ["Closed"]]);
    expect((await ask("how many open tickets", [mixed])).result?.rows).toEqual([[2]]);
  });
});

describe("access", () => {
  const requestable = { access: { bonus: "requestable", hire_date: "requestable" } } as const;

  it("is requested for the slice that the question names, and the query follows the approval", async () => {
    const question = "average bonus in DE or FR where age over 30 and role is not Engineer, hired in 2024";
    const run = await ask(question, [payroll], requestable);
    expect(argumentsOf(run, "request_access")).toEqual([
      {
        dataset: "payroll",
        fields: ["role", "country", "age", "hire_date", "bonus"],
        scope: [
          { field: "country", values: ["DE", "FR"] },
          { field: "age", low: 30 },
          { field: "hire_date", low: "2024-01-01", high: "2024-12-31" },
        ],
        reason: `To answer “${question}”`,
      },
    ]);
    expect(run.text).toContain("The answer is **500**.");
  });

  it.each(["denied", "withdrawn", "expired"] as const)("that is %s ends the run with no query", async (status) => {
    const run = await ask("total bonus", [payroll], { ...requestable, decide: () => status });
    expect(names(run)).toEqual(["list_datasets", "request_access"]);
    expect(run.text).toContain(status);
    expect(run.text).not.toMatch(/\d/);
  });

  it("that is narrower than the request is not asked for again, and what is missing is named", async () => {
    const run = await ask("total bonus by hire date", [payroll], { ...requestable, decide: () => ["bonus"] });
    expect(argumentsOf(run, "request_access")).toHaveLength(1);
    expect(run.text).toContain("The asker’s grants do not include hire_date");
    const list = await ask("show bonus and hire date of Ada", [payroll], { ...requestable, decide: () => ["bonus"] });
    expect(list.text).toContain("The asker may not read hire_date");
    expect(list.text).not.toContain("The answer is");
  });

  it.each([
    "total salary by department",
    "salary by department",
    "total bonus where salary over 5",
    "top 3 employees by salary",
  ])("to a locked field is never requested: %s", async (question) => {
    const run = await ask(question, [payroll], { access: { salary: "locked", bonus: "requestable" } });
    expect(names(run).filter((name) => name !== "find_values")).toEqual(["list_datasets"]);
    expect(run.text).toMatch(/^The field salary is locked/);
    expect(run.text).toContain("Only the owner, Olive Owner, can grant it directly");
  });

  it("to some rows is used as it is, and the figure says so", async () => {
    const run = await ask("total bonus", [payroll], { access: { bonus: "some_rows" } });
    expect(names(run)).toEqual(["list_datasets", "query"]);
    expect(run.text).toContain("**3600.5**, over the rows that the asker may read");
  });

  it.each([
    ["country is de", undefined],
    ["country is DE and role is engineer", [{ field: "role", values: ["Engineer"] }]],
    ['country is "DE"', [{ field: "country", values: ["DE"] }]],
    ['country is "DE" or fr', undefined],
  ])("is scoped only by values that were matched or quoted: %s", async (condition, scope) => {
    const run = await ask(`total bonus where ${condition}`, [payroll], { access: { country: "requestable" } });
    expect(argumentsOf(run, "request_access").map((request) => request.scope)).toEqual([scope]);
    expect(outline(run.query)).toMatch(/country (=|in) DE/);
  });

  it.each([
    ["country is Narnia", "requestable"],
    ["country is Narnia", "some_rows"],
    ["country is not Narnia", "some_rows"],
    ["country is de or Narnia", "some_rows"],
    ['country is "Narnia"', "some_rows"],
  ] as const)("that does not bring a value to light ends with no query: %s, %s", async (condition, country) => {
    const options = { access: { country, email: "requestable" }, ...(country === "some_rows" && { decide: () => [] }) };
    const run = await ask(`how many rows where ${condition}`, [payroll], options);
    expect(argumentsOf(run, "request_access")).toHaveLength(1);
    expect(run.query).toBeUndefined();
    expect(run.text).toMatch(/^I did not find “Narnia” .*the rows that the asker may read/);
    expect(run.text).not.toContain("where FIELD is");
  });

  it("is not requested for a stored value with an unknown word after it", async () => {
    const run = await ask("total bonus where department is Sales interns", [payroll], {
      access: { department: "some_rows" },
    });
    expect(names(run)).toEqual(["list_datasets", "find_values"]);
  });

  it.each(["how many rows", "total bonus", "count by role", "list employees", "top 2 roles by total bonus"])(
    "to the other rows is requested when those granted give nothing, and no figure is left: %s",
    async (start) => {
      const options = { access: { age: "some_rows" }, decide: () => "denied" } as const;
      const run = await ask(`${start} with age over 90`, [payroll], options);
      expect(argumentsOf(run, "request_access")).toMatchObject([{ scope: [{ field: "age", low: 90 }] }]);
      expect(run.result?.rows).toEqual([]);
      expect(run.text).toContain("outside the asker’s grants");
    },
  );

  it("to a Yes or No field comes before its values are looked up", async () => {
    const run = await ask("total bonus with overtime", [payroll], { access: { OverTime: "requestable" } });
    expect(names(run)).toEqual(["list_datasets", "request_access", "find_values", "query"]);
    expect(outline(run.query)).toBe("sum(bonus) if OverTime = Yes");
  });

  it("to a key is not requested just to count people", async () => {
    const run = await ask("how many employees", [survey], { access: { EmployeeNumber: "requestable" } });
    expect(outline(run.query)).toBe("count()");
    expect(run.text).toContain("one row each");
  });
});

describe("the reply", () => {
  it.each([
    [
      "average bonus by department where country is DE",
      "Average of bonus by department, in payroll, where country is DE.",
    ],
    ["total salary", "The answer is **360000**."],
    ["average bonus in DE or FR", "The answer is **1166.83** (rounded)."],
    ["average bonus in DE and FR", "Those values of country are taken together."],
    ["min and max age", "- minimum age: **27**\n- maximum age: **52**"],
    ["which role has the most employees", "The answer is **Engineer**, with a count of **2**."],
    ["who has the lowest salary", "The answer is **Bo**, with salary **50000**."],
    ["who has the highest salary", "There is a tie at the cut-off: at least one more row also has **90000**."],
    ["how many rows with age over 90", "No rows match, so the count is **0**."],
    ["total bonus where age over 90", "No rows match, or none of them has a value."],
    ["list employees with age over 90", "No rows match."],
    ["show 2 employees", "there are more"],
    ["total bonus excluding DE", "Rows with an empty country are included."],
    ["avrage age by departmnt", "I took “avrage” to mean “average”. I took “departmnt” to mean department."],
    ["average bonsu", "I took “bonsu” to mean bonus."],
  ])("to %s says: %s", async (question, expected) => {
    expect((await ask(question, [payroll])).text).toContain(expected);
  });

  it("names no winner in a tie, and no tie when the cut-off is clear", async () => {
    expect((await ask("who has the highest salary", [payroll])).text).not.toContain("The answer is");
    const clear = await ask("top 2 employees by salary", [payroll]);
    expect(clear.text).not.toContain("tie");
    expect(clear.result?.rows).toHaveLength(2);
  });

  it("says when it tested or counted single rows, where a total may have been meant", async () => {
    expect((await ask("how many customers with amount over 20", [revenue])).text).toContain(
      "not a total for each customer_id",
    );
    expect((await ask("how many in Germany", [orders])).text).toContain("does not add up their units");
  });

  it("ranks a dataset's rows when its name is also a field's", async () => {
    const shops = table("shops", { shop: "text", tills: "integer" }, [
      ["Corner", 1],
      ["Mall", 9],
    ]);
    expect((await ask("which shop has the most tills", [shops])).text).toContain("**9**");
  });

  it.each([
    [6.99812, "6.998"],
    [6.99999, "7.0000"],
    [6.49981, "6.50"],
    [0.99999, "1.000"],
  ])("does not round %s into a figure that looks exact", async (amount, shown) => {
    const ledger = table("ledger", { amount: "decimal" }, [[amount]]);
    expect((await ask("max amount", [ledger])).text).toContain(`**${shown}** (rounded)`);
  });

  it("calls what a key counts by the asker's noun", async () => {
    const run = await ask("how many employees", [survey]);
    expect(run.text).toMatch(/^Number of employees \(each EmployeeNumber once\)/);
    expect(run.result?.columns).toMatchObject([{ name: "number of employees" }]);
  });

  it("suggests no grouping by a field that may be near-unique, and no year", async () => {
    const sites = table("sites", { address: "text", phone: "text", opened: "date", country: "text" }, []);
    const { text } = await ask("help", [sites]);
    expect(text).toContain("number of rows by country");
    expect(text).not.toMatch(/(by|distinct) (address|phone)|\d{4}/);
  });

  it("keeps every digit of a number too long for JSON", async () => {
    const ledger = table("ledger", { amount: "decimal" }, [["12345678901234567890.25"]]);
    expect((await ask("max amount", [ledger])).text).toContain("**12345678901234567890.25**");
  });

  it("leaves users' text and cell values as text", async () => {
    expect((await ask("name of customers in Berlin", [customers])).text).toContain("**Alfa \\*Foods\\***");
    const { text } = await ask('total bonus in "![x](http://a.example) <b>"', [payroll]);
    expect(text).toContain("!\\[x\\](http\\://a.example) \\<b\\>");
  });
});
