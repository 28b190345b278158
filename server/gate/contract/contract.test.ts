import { expect, test } from "vitest";
import { z } from "zod";
import { Labelled } from "@/lib/labels/labelled";
import { defineTool } from "../define-tool";
import { described, optional, param } from "./parameters";

const label = [{ kind: "room", roomId: "r" }] as const;

function returning(output: unknown) {
  const tool = defineTool({
    ...{ name: "count", version: 1, description: "Counts", action: "read", risk: "low", idempotent: true },
    parameters: { of: described("What to count", param.enum("a", "b")), port: optional(param.port()) },
    sensitive: [],
    output: z.object({ n: z.int() }),
    resource: { types: [], locate: () => [] },
    describe: ({ of }) => `Count\u202E ${of}`,
    run: async () => ({ kind: "done", product: new Labelled({ output, summary: "" }, [...label]) }),
  });
  const call = tool.contract.validate({ of: "a" });
  return { tool, call, run: (permitted = call) => tool.run({ call: permitted } as never, {} as never) };
}

test("an output keeps only what its schema names", async () => {
  const { product } = await returning({ n: 1, password: "planted" }).run();
  expect(product.forStorage()).toEqual({ content: { output: { n: 1 }, summary: "" }, label });
});

test.each([{ n: "planted" }, { n: 1.5 }, {}, null])("the output %j is withheld, under its label", async (output) => {
  const message = "What count returned does not fit its contract, so it was withheld.";
  await expect(returning(output).run()).rejects.toMatchObject({ message, label });
});

test("a tool does not run a call that was validated for another", async () => {
  await expect(returning({ n: 1 }).run(returning({}).call)).rejects.toThrow("for another tool");
});

test("the schemas and a clean summary come from the contract", () => {
  const { tool, call } = returning({});
  expect(call.summary).toBe("Count a");
  expect(tool.contract.spec).toMatchObject({
    parameters: {
      properties: { of: { enum: ["a", "b"], description: "What to count" }, port: { minimum: 1, maximum: 65_535 } },
      required: ["of"],
      additionalProperties: false,
    },
    outputSchema: { properties: { n: { type: "integer" } }, required: ["n"] },
  });
});
