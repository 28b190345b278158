import { expect, test } from "vitest";
import { z } from "zod";
import { Labelled } from "../../lib/labels/labelled";
import { testHost } from "../../test/test-host";
import { createGate } from "./gate";
import { compilePolicy, defaultPolicies } from "./policy";
import { defineTool, type ToolContext } from "./tool";

const host = testHost();

async function pass({
  policies = defaultPolicies,
  tools = ["note"],
  args = { text: "hi" } as unknown,
  earlierCalls = 0,
  fails = false,
}) {
  const member = await (await host.addWorkspace()).addMember("Ada");
  const journal = async () =>
    (await host.sql(`SELECT type FROM "JournalEntry" WHERE "workspaceId" = $1 ORDER BY seq`, [member.workspaceId])).map(
      ({ type }) => type,
    );
  const effects = [];
  const note = defineTool({
    name: "note",
    action: "ask",
    description: "",
    parameters: z.strictObject({ text: z.string().max(5) }),
    describe: ({ text }) => text,
    async run({ text }) {
      effects.push(await journal());
      if (fails) throw new Error("a cell's value");
      return { kind: "done", product: new Labelled({ output: text, summary: "" }, []) };
    },
  });
  const proposal = {
    call: { id: "1", name: "note", arguments: args },
    agent: { name: "a", tools },
    step: 1,
    earlierCalls,
  };
  const evidence = await member.act(() =>
    createGate([note], compilePolicy(policies)).pass(proposal, {} as ToolContext),
  );
  return { evidence, effects, journal: await journal() };
}

test("a call's decision is committed to the journal before its effect (P8)", async () => {
  expect(await pass({})).toMatchObject({
    evidence: { kind: "done" },
    effects: [["tool.permitted"]],
    journal: ["tool.permitted", "tool.finished"],
  });
});

const allowAll = "permit (principal, action, resource);";

test.each([
  ["the agent lacks the tool", { tools: [], policies: { allowAll } }],
  ["no policy is loaded", { policies: {} }],
  ["a policy forbids it", { earlierCalls: 5 }],
  [
    "a forbid cannot be evaluated",
    { policies: { allowAll, broken: "forbid (principal, action, resource) when { context.missing };" } },
  ],
  ["an argument does not fit", { args: { text: "too long" } }],
  ["an argument is unknown", { args: { text: "hi", more: 1 } }],
])("a call has no effect when %s (P7)", async (_, setting) => {
  expect(await pass(setting)).toMatchObject({ evidence: { kind: "refused" }, effects: [], journal: ["tool.denied"] });
});

test("an unexpected failure returns to the model without its text", async () => {
  const { evidence } = await pass({ fails: true });
  expect(evidence).toMatchObject({
    kind: "refused",
    error: { code: "internal", message: "The tool failed on the server." },
  });
});
