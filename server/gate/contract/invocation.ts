import { BadValue, naming, refuseTraversal } from "./check-values";
import { type InlineType, inlineTypes, type Parameters } from "./parameters";

type Arguments = Readonly<Record<string, unknown>>;
type NamesOf<P extends Parameters, Type> = { [Key in keyof P]: P[Key]["type"] extends Type ? Key : never }[keyof P] &
  string;

/** The contract's own words, or one whole parameter. Prose has no place here. */
type Part<Name> = string | { param: Name };

export interface CommandTemplate<Inline = string> {
  program: string;
  /** A `flag` is given alone for a boolean that is true, and otherwise before its value if there is one. */
  args: (Part<Inline> | { flag: string; param: Inline })[];
}

export interface HttpTemplate<Inline = string, Name = string> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** A fixed address, or a parameter of type `url`. */
  base: Part<Inline>;
  path?: Part<Inline>[];
  query?: Record<string, Part<Name>>;
  headers?: Record<string, Part<Inline>>;
  /** The parameters that make the JSON body. */
  body?: Name[];
}

export type CommandOf<P extends Parameters> = CommandTemplate<NamesOf<P, InlineType>>;
export type HttpOf<P extends Parameters> = HttpTemplate<NamesOf<P, InlineType>, keyof P & string>;

export interface HttpRequest {
  method: HttpTemplate["method"];
  url: string;
  headers: Record<string, string>;
  body?: string;
}

/** The types say the same, but a contract that is made from an outside description has no types to check. */
export function checkTemplate(template: CommandTemplate | HttpTemplate, parameters: Parameters): void {
  const isCommand = "program" in template;
  const inline = isCommand
    ? template.args
    : [template.base, ...(template.path ?? []), ...Object.values(template.headers ?? {})];
  for (const { param } of inline.filter((part) => typeof part !== "string")) {
    if (!inlineTypes.some((type) => type === parameters[param]?.type))
      throw new Error(`The parameter ${param} cannot be placed in a command, a path or a header.`);
  }
  if (isCommand) checkPositions(template, parameters);
  else checkRequest(template, parameters);
}

/** A word that is left out would move the next one into its place. */
function checkPositions({ args }: CommandTemplate, parameters: Parameters): void {
  for (const part of args.slice(0, -1)) {
    if (typeof part !== "string" && !("flag" in part) && parameters[part.param]?.schema.safeParse(undefined).success)
      throw new Error(`The parameter ${part.param} is optional, so it needs a flag or the last place.`);
  }
}

function checkRequest({ base, query = {}, body = [] }: HttpTemplate, parameters: Parameters): void {
  if (typeof base !== "string" && parameters[base.param]?.type !== "url")
    throw new Error(`The parameter ${base.param} is not a URL.`);
  const named = [...body, ...Object.values(query).flatMap((part) => (typeof part === "string" ? [] : part.param))];
  const unknown = named.find((name) => !Object.hasOwn(parameters, name));
  if (unknown !== undefined) throw new Error(`The contract has no parameter ${unknown}.`);
}

function fill(part: Part<string>, args: Arguments): string | undefined {
  const value = typeof part === "string" ? part : args[part.param];
  return typeof value === "string" || value === undefined ? value : JSON.stringify(value);
}

/** The words of a command, for running without a shell. A value is always one word, and never an option. */
export function buildCommand({ program, args: parts }: CommandTemplate, args: Arguments): string[] {
  const words = parts.flatMap((part) => {
    if (typeof part === "string") return part;
    if ("flag" in part && typeof args[part.param] === "boolean") return args[part.param] ? part.flag : [];
    const word = fill(part, args);
    if (word === undefined) return [];
    if (word.startsWith("-")) throw new BadValue(`${part.param} must not start with a hyphen`);
    return "flag" in part ? [part.flag, word] : word;
  });
  return [program, ...words];
}

function pathPart(part: Part<string>, args: Arguments, parameters: Parameters): string {
  if (typeof part === "string") return part;
  const value = fill(part, args);
  if (value === undefined || value === ".") throw new BadValue(`${part.param} must name a part of the path`);
  naming(part.param, () => refuseTraversal(value));
  const segments = parameters[part.param]?.type === "path" ? value.split("/") : [value];
  return segments.map(encodeURIComponent).join("/");
}

export function buildRequest(template: HttpTemplate, args: Arguments, parameters: Parameters): HttpRequest {
  const { method, base, path = [], query = {}, body } = template;
  if (typeof base !== "string" && args[base.param] === undefined) throw new BadValue(`${base.param} must be given`);
  const url = new URL(fill(base, args) ?? "");
  if (path.length > 0)
    url.pathname = [url.pathname.replace(/\/$/, ""), ...path.map((part) => pathPart(part, args, parameters))].join("/");
  for (const [name, part] of Object.entries(query)) {
    const value = fill(part, args);
    if (value !== undefined) url.searchParams.set(name, value);
  }
  const headers: Record<string, string> = body ? { "content-type": "application/json" } : {};
  for (const [name, part] of Object.entries(template.headers ?? {})) {
    const value = fill(part, args);
    if (typeof part !== "string" && /[^ -~]/.test(value ?? "")) throw new BadValue(`${part.param} must be ASCII`);
    if (value !== undefined) headers[name] = value;
  }
  const json = body && JSON.stringify(Object.fromEntries(body.map((name) => [name, args[name]])));
  return { method, url: url.href, headers, body: json };
}
