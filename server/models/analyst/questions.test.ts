import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { ask, table } from "@/test/analyst-host";
import { answered, refused } from "@/test/analyst-questions";
import { cars, customers, foreign, orders, outline, payroll, revenue, survey } from "@/test/analyst-tables";

beforeAll(() => vi.setSystemTime("2025-05-14T12:00:00Z"));
afterAll(() => vi.useRealTimers());

describe("the analyst reads", () => {
  it.each(answered.map((each) => [each.question, each] as const))("%s", async (_, { question, tables, expected }) => {
    const { query, result, text } = await ask(question, tables);
    expect(outline(query), text).toBe(expected);
    expect(result).toBeDefined();
  });
});

describe("the analyst runs nothing for", () => {
  it.each(refused.map((each) => [each.question, each] as const))("%s", async (_, { question, tables, expected }) => {
    const { query, text } = await ask(question, tables);
    expect(outline(query)).toBeUndefined();
    expect(text).toContain(expected);
  });
});

it("never runs a query once an unknown word is put anywhere in a question that it understood", async () => {
  const unknown = fc.constantFrom("former", "net", "purple", "Atlantis", "never", "weighted", "twice", "≈", "男性");
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...answered), unknown, fc.nat(), async ({ question, tables }, word, place) => {
      const words = question.split(" ");
      words.splice(place % (words.length + 1), 0, word);
      expect(outline((await ask(words.join(" "), tables)).query)).toBeUndefined();
    }),
    { seed: 8, numRuns: 400 },
  );
});

it("ends with a reply and makes only valid calls, whatever words it is given", async () => {
  const word = fc.constantFrom(...new Set(answered.flatMap(({ question }) => question.split(" "))));
  const question = fc.oneof(
    fc.array(word, { maxLength: 9 }).map((words) => words.join(" ")),
    fc.string({ unit: "binary" }),
  );
  await fc.assert(
    fc.asyncProperty(question, async (text) => {
      expect((await ask(text, [payroll, orders, cars])).text).toContain("not a language model");
    }),
    { seed: 8, numRuns: 200 },
  );
});

it("answers every question that it suggests", async () => {
  const all = [payroll, survey, orders, customers, cars, foreign, revenue];
  const replies = await Promise.all([
    ...all.map((each) => ask("help", [each])),
    ask("which department has the highest salary", [payroll]),
    ask("top 2 departments by age", [payroll]),
    ask("bonus by department", [payroll]),
    ask("role by department", [payroll]),
  ]);
  for (const { text } of replies) {
    const suggestions = [...text.matchAll(/^- “(.*)”$/gm)].map(([, suggestion]) => suggestion);
    expect(suggestions.length, text).toBeGreaterThan(1);
    for (const suggestion of suggestions) expect((await ask(suggestion, all)).result, suggestion).toBeDefined();
  }
});

it("does not take a value, or a word of a field's name, for a mistyped keyword", async () => {
  const films = table("films", { studio: "text", social_mediam_spend: "text", cost: "integer" }, [["Avrage", "x", 1]]);
  expect(outline((await ask("avrage cost", [films])).query) ?? "").not.toContain("avg");
  expect((await ask("mediam cost", [films])).query).toBeUndefined();
});

describe("a noun for the rows", () => {
  it("is not assumed where each row sums up many people", async () => {
    const teams = table("teams", { team: "text", salary: "integer" }, [["Red", 1]]);
    const summary = table("summary", { team: "text", total_salary: "integer" }, [["Red", 1]]);
    expect((await ask("how many employees", [teams])).query).toBeUndefined();
    expect((await ask("how many employees", [summary])).query).toBeUndefined();
  });

  it("is added up where a field counts it", async () => {
    const firms = table("firms", { firm: "text", employee_count: "integer" }, [["Acme", 40]]);
    expect(outline((await ask("how many employees", [firms])).query)).toBe("sum(employee_count)");
  });

  it("ties with a value of the same name", async () => {
    const staff = table("hr", { kind: "text", team: "text" }, [
      ["Employee", "HR"],
      ["Contractor", "Ops"],
    ]);
    expect((await ask("how many employees", [staff])).text).toContain("more than one way");
    expect((await ask("how many rows in hr", [staff])).text).toContain("more than one way");
    expect(outline((await ask("how many rows in the hr dataset", [staff])).query)).toBe("count()");
  });

  it("is not a dataset's name typed as an acronym, which may be a team stored under another name", async () => {
    const staff = table("hr", { team: "text" }, [["Human Resources"], ["Ops"]]);
    expect((await ask("how many people in HR", [staff])).query).toBeUndefined();
  });

  it("is not taken from a key that only points at other rows", async () => {
    const staff = table("staff", { name: "text", salary: "integer", manager_id: "integer" }, [["Ada", 1, 2]]);
    expect((await ask("average salary of managers", [staff])).query).toBeUndefined();
  });
});

it("gives up on a question with too many readings", async () => {
  const fields = Object.fromEntries(["a1", "b1", "c1", "d1", "e1", "f1"].map((name) => [name, "text" as const]));
  const same = table("grid", fields, [Array(6).fill("Red")]);
  const { query, text } = await ask(`how many rows${" with Red".repeat(20)}`, [same]);
  expect(query).toBeUndefined();
  expect(text).toContain("too many ways");
});
