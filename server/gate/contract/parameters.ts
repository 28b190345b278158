import { z } from "zod";
import { cleanIdentifier, cleanJson, cleanProse, hasMixedScripts } from "@/lib/clean-text";
import { checkCidr, checkHostName, checkIpAddress, checkPath, checkString, checkUrl } from "./check-values";

/** These can stand in a command, a path or a header. */
export const inlineTypes = [
  "string",
  "integer",
  "boolean",
  "enum",
  "hostname",
  "url",
  "path",
  "ip",
  "cidr",
  "port",
] as const;
export type InlineType = (typeof inlineTypes)[number];
/** `name` is that of something inside Carrel, such as a field, which can hold any character. */
export type ParameterType = InlineType | "text" | "name" | "structure";

export interface Parameter<Value = unknown, Type extends ParameterType = ParameterType> {
  type: Type;
  /** Its shape, which is what a model is shown. */
  schema: z.ZodType<Value>;
  /** Whether a string that stands under this key is an identifier, and not prose. */
  isIdentifier(key: string): boolean;
  /** Gives a string's one spelling, or throws `BadValue`. */
  check?: (value: string) => string;
  /** What the tool does when an integer is left out. The policy sees this, and a cap applies to it. */
  fallback?: number;
}

export type Parameters = Record<string, Parameter>;

type ValueOf<P> = P extends Parameter<infer Value> ? Value : never;
type OptionalKeys<P> = { [Key in keyof P]: undefined extends ValueOf<P[Key]> ? Key : never }[keyof P];
export type ArgumentsOf<P> = { [Key in Exclude<keyof P, OptionalKeys<P>>]: ValueOf<P[Key]> } & {
  [Key in OptionalKeys<P>]?: ValueOf<P[Key]>;
};

function identifier<Type extends ParameterType>(
  type: Type,
  max: number,
  check?: (value: string) => string,
): Parameter<string, Type> {
  return { type, schema: z.string().min(1).max(max), isIdentifier: () => true, check };
}

function integer(range: { min: number; max?: number; fallback?: number }): Parameter<number, "integer"> {
  const schema = z
    .int()
    .min(range.min)
    .max(range.max ?? Number.MAX_SAFE_INTEGER);
  return { type: "integer", schema, isIdentifier: () => true, fallback: range.fallback };
}

export const param = {
  string: (max = 200): Parameter<string, "string"> => identifier("string", max, checkString),
  name: (max = 300): Parameter<string, "name"> => identifier("name", max),
  hostname: (): Parameter<string, "hostname"> => identifier("hostname", 254, checkHostName),
  url: (): Parameter<string, "url"> => identifier("url", 2000, checkUrl),
  path: (): Parameter<string, "path"> => identifier("path", 1000, checkPath),
  ip: (): Parameter<string, "ip"> => identifier("ip", 45, checkIpAddress),
  cidr: (): Parameter<string, "cidr"> => identifier("cidr", 49, checkCidr),
  text: (max: number): Parameter<string, "text"> => ({ ...identifier("text", max), isIdentifier: () => false }),
  integer,
  port: (): Parameter<number, "port"> => ({ ...integer({ min: 1, max: 65_535 }), type: "port" }),
  boolean: (): Parameter<boolean, "boolean"> => ({ type: "boolean", schema: z.boolean(), isIdentifier: () => true }),
  enum: <const Value extends string>(...values: Value[]): Parameter<Value, "enum"> => ({
    type: "enum",
    schema: z.enum(values),
    // It must be spelled as the contract spells it, which need not be in NFKC.
    isIdentifier: () => false,
  }),
  /** A list or an object. Its strings are names, except those under the keys in `text`. */
  structure: <Value>(schema: z.ZodType<Value>, text: string[] = []): Parameter<Value, "structure"> => ({
    type: "structure",
    schema,
    isIdentifier: (key) => !text.includes(key),
  }),
};

export function optional<Value, Type extends ParameterType>(
  parameter: Parameter<Value, Type>,
): Parameter<Value | undefined, Type> {
  return { ...parameter, schema: parameter.schema.optional() };
}

/** Adds what a model is told of it. */
export function described<P extends Parameter>(description: string, parameter: P): P {
  return { ...parameter, schema: parameter.schema.describe(description) };
}

/** Cleans an argument of any shape. `onMixed` hears of each identifier that mixes scripts. */
export function cleanArgument(parameter: Parameter, name: string, value: unknown, onMixed: () => void): unknown {
  const clean = (text: string, key: string): string => {
    if (!parameter.isIdentifier(key)) return cleanProse(text);
    const cleaned = cleanIdentifier(text);
    if (hasMixedScripts(cleaned)) onMixed();
    return cleaned;
  };
  return cleanJson(value, clean, name);
}
