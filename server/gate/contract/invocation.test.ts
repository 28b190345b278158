import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { defineTool } from "../define-tool";
import { optional, param } from "./parameters";

const parameters = {
  word: param.string(),
  file: param.path(),
  count: optional(param.integer({ min: -5 })),
  deep: optional(param.boolean()),
  site: optional(param.url()),
  prose: optional(param.text(100)),
  field: optional(param.name()),
  list: optional(param.structure(z.array(z.string()))),
};

function define(template: object) {
  const terms = { name: "tool", version: 1, parameters, output: z.object({}), describe: () => "Call" };
  const { contract } = defineTool({ ...terms, ...template } as never);
  return (args: object) => contract.validate({ word: "w", file: "f", ...args }).invocation as never;
}
const command = (...args: unknown[]) => define({ command: { program: "scan", args } });
const http = (more: object) => define({ http: { method: "POST", base: "https://example.com/v1/", ...more } });

test.each(["prose", "field", "list", "unknown"])("%s has no place in a command, an address or a header", (name) => {
  const part = { param: name };
  for (const place of [
    () => command(part),
    () => command({ flag: "--it", ...part }),
    () => http({ base: part }),
    () => http({ path: [part] }),
    () => http({ headers: { "x-it": part } }),
  ])
    expect(place).toThrow(`The parameter ${name} cannot be placed`);
});

test("a template that could not be filled as it reads is refused when it is defined", () => {
  expect(() => http({ base: { param: "word" } })).toThrow("word is not a URL");
  expect(() => http({ query: { q: { param: "typo" } } })).toThrow("no parameter typo");
  expect(() => http({ body: ["typo"] })).toThrow("no parameter typo");
  // Without a count, the file would be read as one.
  expect(() => command("--count", { param: "count" }, { param: "file" })).toThrow("count is optional");
});

const scan = command(
  { flag: "--deep", param: "deep" },
  { flag: "--count", param: "count" },
  { param: "word" },
  { param: "file" },
);

test("a command has the contract's words, and a flag only with its value", () => {
  expect(scan({ word: "two words", deep: false })).toEqual({ kind: "command", words: ["scan", "two words", "f"] });
  expect(scan({ deep: true, count: 0 }).words).toEqual(["scan", "--deep", "--count", "0", "w", "f"]);
});

test.each([{ word: "-x" }, { word: "\u200B--all" }, { word: "－x" }, { file: "./-x" }, { count: -1 }])(
  "%j cannot become an option",
  (args) => expect(() => scan(args)).toThrow("must not start with a hyphen"),
);

const post = http({
  path: ["items", { param: "word" }, { param: "file" }],
  query: { q: { param: "prose" }, n: { param: "count" }, fixed: "1" },
  headers: { "x-count": { param: "count" } },
  body: ["prose", "list"],
});

test("a request keeps each value in its place", () => {
  expect(post({ word: "a/b %2f", file: "c d/e", prose: 'x&fixed=2#"\n', count: 3 })).toEqual({
    kind: "http",
    method: "POST",
    url: "https://example.com/v1/items/a%2Fb%20%252f/c%20d/e?q=x%26fixed%3D2%23%22%0A&n=3&fixed=1",
    headers: { "content-type": "application/json", "x-count": "3" },
    body: JSON.stringify({ prose: 'x&fixed=2#"\n' }),
  });
  expect(post({})).toMatchObject({ url: "https://example.com/v1/items/w/f?fixed=1", body: "{}" });
});

test.each([".", "..", "../admin", "%2e%2e"])("the segment %s is refused, since a server may decode it", (word) => {
  expect(() => post({ word })).toThrow(/is not valid: word must/);
});

test("a missing part of an address is the caller's error", () => {
  expect(() => http({ base: { param: "site" } })({})).toThrow("is not valid: site must be given");
  expect(() => http({ path: [{ param: "count" }] })({})).toThrow("is not valid: count must name a part");
});

test("a header is one line of ASCII", () => {
  const withHeader = http({ headers: { "x-word": { param: "word" } } });
  expect(withHeader({ word: "a\r\nx-admin: 1" }).headers).toEqual({ "x-word": "a x-admin: 1" });
  expect(() => withHeader({ word: "Việt" })).toThrow("word must be ASCII");
});

test("whatever is accepted is one word, and one segment", () => {
  let accepted = 0;
  const words = fc.string({ unit: fc.constantFrom(..."ab2e .-/%:@=+\n\u200B．／é?"), minLength: 1, maxLength: 6 });
  const property = fc.property(words, (word) => {
    let built;
    try {
      built = { ...scan({ word }), ...post({ word }) };
    } catch (error) {
      return void expect(error).toMatchObject({ code: "invalid_input" });
    }
    accepted++;
    expect(built.words).toEqual(["scan", expect.stringMatching(/^[^-][^\n]*$/), "f"]);
    expect(built.url).toBe(`https://example.com/v1/items/${encodeURIComponent(built.words[1])}/f?fixed=1`);
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
  expect(accepted).toBeGreaterThan(500);
});
