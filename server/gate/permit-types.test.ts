import path from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";

const root = path.resolve(import.meta.dirname, "../..");

const PRELUDE = `
import { z } from "zod";
import { admit, type Permit } from "./admit";
import type { CallRecord } from "./call-record";
import { param } from "./contract/parameters";
import { defineTool, type Tool } from "./define-tool";
import { dispatch } from "./dispatch";
import type { ToolContext } from "./tool-result";
import type { Trail } from "./trail";
declare const tool: Tool, context: ToolContext, record: CallRecord, trail: Trail, permit: Permit, done: () => never;
declare const examined: Permit["examined"], breaker: Permit["breaker"];
const call = tool.contract.validate({});
const terms = {
  name: "t", version: 1, description: "", action: "read" as const, risk: "low" as const, idempotent: true, sensitive: [],
  parameters: { word: param.string(), prose: param.text(9), field: param.name() }, output: z.object({}), describe: () => "",
};
`;

const http = (part: string) =>
  `defineTool({ ...terms, http: { method: "POST", base: "https://example.com", ${part} }, readResponse: done });`;
const places = {
  command: (name: string) =>
    `defineTool({ ...terms, resource: { types: [], locate: () => [] }, runCommand: done, command: { program: "p", args: [{ param: "${name}" }] } });`,
  path: (name: string) => http(`path: [{ param: "${name}" }]`),
  header: (name: string) => http(`headers: { "x-it": { param: "${name}" } }`),
};

const NOT_A_PERMIT = /not assignable to parameter of type 'Permit'/;
const NO_BRAND = /Property '#examined' is missing/;

/** A name, a snippet, and its one error. An honest snippet has none. */
const snippets: [string, string, RegExp?][] = [
  [
    "running what the gate admitted",
    `const given = await admit(record, trail); if (!("held" in given)) { await tool.run(given, context); await dispatch(tool, given, context); }`,
  ],
  ["running with no permit", "tool.run(context);", /Expected 2 arguments, but got 1/],
  ["running with undefined", "tool.run(undefined, context);", NOT_A_PERMIT],
  ["running a call that is only validated", "tool.run(call, context);", NOT_A_PERMIT],
  ["dispatching a call that is only examined", "dispatch(tool, examined, context);", NOT_A_PERMIT],
  ["running a call that may be held", "tool.run(await admit(record, trail), context);", NOT_A_PERMIT],
  ["running through the contract", "tool.contract.run(call, context);", /'run' does not exist on type 'Contract'/],
  ["an object shaped like a permit", "tool.run({ call, examined, breaker }, context);", NO_BRAND],
  ["a copy of a permit with another call", "tool.run({ ...permit, call, examined }, context);", NO_BRAND],
  [
    "a class shaped like a permit",
    "class Forged { readonly #examined = examined; call = call; examined = this.#examined; breaker = breaker; } tool.run(new Forged(), context);",
    /'#examined' in type 'Forged' refers to a different member/,
  ],
  ["changing a permit's call", "permit.call = call;", /read-only property/],
  ["changing a permit's arguments", "permit.call.args = {};", /read-only property/],
  ["changing a permit's invocation", `permit.call.invocation = { kind: "function" };`, /read-only property/],
  ["changing the call behind a permit", "permit.examined.call = call;", /read-only property/],
  ["constructing a permit", "new Permit(examined, breaker);", /'Permit' cannot be used as a value/],
  ["extending a permit", "class Forged extends Permit {}", /'Permit' cannot be used as a value/],
  [
    "importing the permit as a value",
    `import { Permit as Made } from "./admit";`,
    /must be imported using a type-only import/,
  ],
  ["taking the permit from its module", `(await import("./admit")).Permit;`, /'Permit' does not exist/],
  ["text in a body and a query", http(`body: ["prose"], query: { q: { param: "prose" } }`)],
  ...Object.entries(places).flatMap(([place, snippet]): typeof snippets => [
    [`a string in a ${place}`, snippet("word")],
    [`text in a ${place}`, snippet("prose"), /Type '"prose"' is not assignable to type '"word"'/],
    [`a field's name in a ${place}`, snippet("field"), /Type '"field"' is not assignable to type '"word"'/],
  ]),
];

const fileOf = (name: string) => path.join(import.meta.dirname, `${name.replace(/\W/g, "-")}.ts`);
let program: ts.Program;

beforeAll(() => {
  const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, root);
  const files = new Map(snippets.map(([name, code]) => [fileOf(name), PRELUDE + code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  program = ts.createProgram([...files.keys()], options, host);
});

function errorsOf(name: string): string[] {
  const file = program.getSourceFile(fileOf(name));
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
}

test.each(snippets.filter(([, , error]) => !error))("%s compiles", (name) => {
  expect(errorsOf(name)).toEqual([]);
});

test.each(snippets.filter(([, , error]) => error))("%s does not compile", (name, _code, error) => {
  expect(errorsOf(name)).toEqual([expect.stringMatching(error)]);
});
