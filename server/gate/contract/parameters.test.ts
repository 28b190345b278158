import { describe, expect, test } from "vitest";
import { z } from "zod";
import { argumentChecker } from "./check-arguments";
import { BadValue } from "./check-values";
import { optional, param, type Parameter } from "./parameters";

interface Cases {
  parameter: Parameter;
  kept: unknown[];
  respelled?: [string, string][];
  /** By a part of the complaint. */
  refused: Record<string, unknown[]>;
}

/** The checks are pure functions: nothing here is looked up or connected to. */
const types: Record<string, Cases> = {
  string: {
    parameter: param.string(20),
    kept: ["Q3 plan", "a-b_c.d,e:f@g/h=1+2%", "Việt"],
    respelled: [["ａ\u200Bb\nc", "ab c"]],
    refused: {
      "shell metacharacter": [..."`;&|$<>(){}[]!*?~#\\'\"", "；", "＄", "\u037E", "\u1FEF"].map((sign) => `a${sign}b`),
      "fewer than 1": ["", "\u200B"],
      "more than 20": ["a".repeat(21), "\uFDFA\uFDFA"],
      "must be string": [1, null, ["a"], {}],
    },
  },
  text: {
    parameter: param.text(30),
    kept: ["$(a); `b` | c\n\td", "m² می\u200Cخ 👩\u200D💻", "Vie\u0323\u0302t"],
    respelled: [["a\u202Eb\u{E0041}\0\r\n", "ab\n"]],
    refused: { "more than 30": ["a".repeat(31)], "must be string": [1] },
  },
  name: {
    parameter: param.name(),
    kept: ["Salary ($)", "R&D; 'x'"],
    respelled: [["Area m²", "Area m2"]],
    refused: { "fewer than 1": [""] },
  },
  integer: {
    parameter: param.integer({ min: -1, max: 10 }),
    kept: [-1, 0, 10],
    refused: { ">= -1": [-2], "<= 10": [11], "must be integer": [1.5, "1", true, null, NaN] },
  },
  port: {
    parameter: param.port(),
    kept: [1, 65_535],
    refused: { ">= 1": [0], "<= 65535": [65_536], "must be integer": ["80", 80.5] },
  },
  boolean: { parameter: param.boolean(), kept: [true, false], refused: { "must be boolean": ["true", 0, null] } },
  enum: {
    parameter: param.enum("low", "high", "m²"),
    kept: ["low", "high", "m²"],
    respelled: [["lo\u200Bw", "low"]],
    refused: { "one of the allowed values (low,high,m²)": ["LOW", "low ", "constructor"] },
  },
  hostname: {
    parameter: param.hostname(),
    kept: ["example.com", "a-1.b2.example", "intranet", "1a.example"],
    respelled: [
      ["Example.COM.", "example.com"],
      ["ｅxam\u00ADple.com", "example.com"],
    ],
    refused: {
      "mix scripts": ["ex\u0430mple.com"],
      punycode: ["xn--e1a.example", "a.XN--e1a", "x\u200Bn--e1a.example", "пример.example", "a\u3002example"],
      "must be a host name, such": [
        ...["-a.example", "a-.example", "a..example", ".", "a_b.example", "a b", "a.example:80", "a.example/b"],
        ...["a@b.example", `${"a".repeat(64)}.example`, "192.0.2.1", "3221225985", "0xc0000201"],
      ],
    },
  },
  url: {
    parameter: param.url(),
    kept: ["https://example.com/a..b?c=../d&e#f", "http://192.0.2.1:8080/", "http://[2001:db8::1]/"],
    respelled: [["HTTPS://Example.com.:443", "https://example.com/"]],
    refused: {
      "starts with http": [
        "file:///a",
        "javascript:a",
        "//example.com",
        "https:example.com",
        "https://a.example\\b",
        "https://a.example/\nb",
      ],
      "user name": ["https://a.example@b.example/", "https://a:b@example.com"],
      "mix scripts": ["https://ex\u0430mple.com"],
      punycode: ["https://xn--e1a.example/"],
      "host name": ["https://%65xample.com/", "http://0xc0.0.2.1/"],
      "IP address": ["http://3221225985/", "http://0300.0.2.1/", "http://192.0.513/", "http://[::ffff:192.0.2.1]/"],
      "leave its folder": ["/a/../b", "/a/%2E%2e/b", "/a/..%2fb", "/..;/b"].map((path) => `https://example.com${path}`),
      "must be a web address": ["https://example.com:65536/"],
    },
  },
  path: {
    parameter: param.path(),
    kept: ["a/b c.txt", "a..b/.hidden", "100%.csv", "予算/二月"],
    respelled: [["./a//b/", "a/b"]],
    refused: {
      "leave its folder": [
        "..",
        "../a",
        "a/..",
        "a/../b",
        "a\\b",
        "a/.\u200B./b",
        "．．／a",
        "\u2025/a",
        "a/.. /b",
        "%2e%2e/a",
        "..%252fa",
        "a%00",
      ],
      "relative path": ["/a", "／a", "C:/a", "%2fa", "./C:/a", "./%2fa"],
      "shell metacharacter": ["~/a", "a/*", "a;b"],
      "name a file": [".", "./"],
    },
  },
  ip: {
    parameter: param.ip(),
    kept: ["192.0.2.1", "2001:db8::1"],
    respelled: [["2001:DB8:0:0:0:0:0:1", "2001:db8::1"]],
    refused: {
      "IP address": [
        "192.0.2",
        "192.0.2.256",
        "192.0.2.010",
        "0xc0.0.2.1",
        "3221225985",
        "::ffff:192.0.2.1",
        "2001:db8::1%a",
        "192.0.2.0/24",
        "example.com",
      ],
    },
  },
  cidr: {
    parameter: param.cidr(),
    kept: ["192.0.2.0/24", "192.0.2.1/32", "0.0.0.0/0", "2001:db8::/128"],
    respelled: [["2001:DB8:0::/32", "2001:db8::/32"]],
    refused: {
      "range of addresses": [
        "192.0.2.0",
        "192.0.2.0/33",
        "192.0.2.0/024",
        "192.0.2/24",
        "2001:db8::/129",
        "192.0.2.0/24/8",
        "/8",
      ],
    },
  },
};

describe.each(Object.entries(types))("%s", (_type, { parameter, kept, respelled = [], refused }) => {
  const { check } = argumentChecker({ value: parameter });

  test("gives each good value one spelling, which passes again", () => {
    for (const [value, spelling] of [...kept.map((each) => [each, each]), ...respelled]) {
      expect(check({ value }, false).args).toEqual({ value: spelling });
      expect(check({ value: spelling }, true).args).toEqual({ value: spelling });
    }
  });

  test.each(Object.entries(refused))("says: %s", (complaint, values) => {
    for (const value of values) {
      expect(() => check({ value }, false), JSON.stringify(value)).toThrow(BadValue);
      expect(() => check({ value }, false), JSON.stringify(value)).toThrow(complaint);
    }
  });
});

const filters = param.structure(z.array(z.strictObject({ field: z.string(), value: z.string() })), ["value"]);
const { check } = argumentChecker({ from: param.name(), where: optional(filters) });

test.each([
  [{}, "required property 'from'"],
  [{ from: "a", other: 1 }, "additional properties (other)"],
  [JSON.parse('{"from":"a","__proto__":{}}'), "additional properties (__proto__)"],
  [{ from: "a", where: [{ field: 1, value: "" }] }, "arguments/where/0/field must be string"],
  [null, "must be object"],
  [["a"], "must be object"],
])("the arguments %j are refused", (given, complaint) => {
  expect(() => check(given, false)).toThrow(complaint);
});

test("in a structure, names are normalised and flagged, and prose is neither", () => {
  expect(check({ from: "a", where: [{ field: "m²", value: "p\u0430y m²\u200B" }] }, false)).toEqual({
    args: { from: "a", where: [{ field: "m2", value: "p\u0430y m²" }] },
    mixedScripts: [],
  });
  expect(check({ from: "a", where: [{ field: "p\u0430y", value: "" }] }, false).mixedScripts).toEqual(["where"]);
});
