import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, expect, test, vi } from "vitest";
import { printResult } from "./output";
import { addRuleCommands } from "./rules";

vi.mock("./output");

const folder = await mkdtemp(join(tmpdir(), "carrel-rules-"));
afterAll(() => rm(folder, { recursive: true }));

const rules = `source CUSTOMER = file "datasets/customers"
source OUTSIDE  = endpoint "*"
endorse CHECKED by exec "review"
declassify CUSTOMER by exec "anonymise"
rule keep-customers-in:
  block connect endpoint "*" if CUSTOMER unless target "crm.example.com"
  because "customer data goes only to the CRM"
rule fresh-check:
  kill exec "publish" "--force" if OUTSIDE and not CHECKED unless after exec "validate" exits 0 since write "drafts/**" or exec "publish"`;

const trace = `{"op":"read","agent":"a","target":"datasets/customers"}
{"op":"fork","agent":"a","target":"b","args":null,"exit":null,"at":"noon"}
{"op":"connect","agent":"b","target":"crm.example.com"}
{"op":"connect","agent":"b","target":"paste.example.org"}
{"op":"exec","agent":"b","target":"anonymise"}
{"op":"connect","agent":"b","target":"paste.example.org"}
{"op":"recv","agent":"b","target":"paste.example.org"}
{"op":"exec","agent":"b","target":"validate","exit":0}
{"op":"exec","agent":"b","target":"publish","args":["--force"]}
{"op":"exec","agent":"b","target":"publish","args":["--force"]}
{"op":"exec","agent":"b","target":"review"}
{"op":"exec","agent":"b","target":"publish","args":["--force"]}`;

async function check(ruleFile: string | Buffer, traceFile?: string | Buffer) {
  const [rulePath, tracePath] = [join(folder, "team.rules"), join(folder, "events.jsonl")];
  await writeFile(rulePath, ruleFile);
  await writeFile(tracePath, traceFile ?? "");
  const program = new Command();
  addRuleCommands(program);
  await program.parseAsync(["rules", "check", rulePath, ...(traceFile ? ["--trace", tracePath] : [])], {
    from: "user",
  });
  return vi.mocked(printResult).mock.lastCall?.[0];
}

test.each([
  ["no final newline", (text: string) => text],
  ["a byte order mark and CRLF", (text: string) => `\uFEFF${text}\n`.replaceAll("\n", "\r\n")],
  ["blank lines", (text: string) => `\n${text}\n`.replaceAll("\n", "\n \n")],
  ["UTF-16", (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
])("rules and a trace saved with %s give the same matches", async (_, save) => {
  expect(await check(save(rules), save(trace))).toStrictEqual({
    matches: [
      { line: 4, rule: "keep-customers-in", effect: "block" },
      { line: 10, rule: "fresh-check", effect: "kill" },
    ],
  });
});

test("without a trace, only the syntax is checked", async () => {
  expect(await check(rules)).toStrictEqual({ matches: [] });
  await expect(check(rules.replace("block", "deny"))).rejects.toThrow("line 6, column 3");
});

test.each([
  ['{"op":"read"', "it is not JSON"],
  ["[]", "each line must hold one object"],
  ['{"op":"open","agent":"a","target":"b"}', '"op" must be one of fork, exec'],
  ['{"op":"read","target":"b"}', '"agent" must be text'],
  ['{"op":"exec","agent":"a","target":"b","args":"--force"}', '"args" must be a list'],
  ['{"op":"exec","agent":"a","target":"b","exit":"0"}', '"exit" must be a whole number'],
])("the event %s is refused, with its line in the file", async (event, cause) => {
  await expect(check(rules, `${trace}\r\n\r\n${event}`)).rejects.toThrow(`line 14: ${cause}`);
});
