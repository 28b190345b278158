type Schema = Record<string, unknown>;

/** Servers that compile a schema to a grammar spell out each repetition, and refuse long ones. */
const LONGEST_REPETITION = 500;

/**
 * Rewrites a tool's JSON Schema in the subset that all providers take. One form serves all, since an OpenAI-compatible
 * router may pass it to any of them. It can only accept more than the original, which the gate still enforces.
 */
export function portableSchema({ definitions, ...schema }: Schema): Schema {
  return simplify(inline(schema, isObject(definitions) ? definitions : {}, []) as Schema);
}

/** Google takes no `$ref`. A definition is written out once, and where it holds itself only its outline stands. */
function inline(value: unknown, definitions: Schema, open: string[]): unknown {
  if (Array.isArray(value)) return value.map((each) => inline(each, definitions, open));
  if (!isObject(value)) return value;
  const { $ref, allOf, ...rest } = value;
  const [only, second] = Array.isArray(allOf) ? (allOf as unknown[]) : [];
  if (isObject(only) && !second) return inline({ ...only, ...rest }, definitions, open);
  if (typeof $ref !== "string") {
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, inline(each, definitions, open)]));
  }
  const target = definitions[$ref.split("/").at(-1) ?? ""];
  if (!isObject(target)) return rest;
  if (open.includes($ref)) return outline(target);
  return inline({ ...target, ...rest }, definitions, typeof target.$ref === "string" ? open : [...open, $ref]);
}

function outline({ anyOf, description }: Schema): Schema {
  const types = Array.isArray(anyOf) ? anyOf.filter(isObject).map(({ type = "object" }) => type) : ["object"];
  return { description, anyOf: [...new Set(types)].map((type) => ({ type })) };
}

function simplify(schema: Schema): Schema {
  const { $schema, oneOf, anyOf = oneOf, const: constant, ...result } = schema;
  if (constant !== undefined) result.enum = [constant];
  if (Number(result.maxLength) > LONGEST_REPETITION) delete result.maxLength;
  if (Number(result.maxItems) > LONGEST_REPETITION) delete result.maxItems;
  // Google refuses the other formats.
  if (result.format !== "date-time") delete result.format;

  for (const keyword of ["items", "additionalProperties", "allOf"]) {
    if (keyword in result) result[keyword] = subschemas(result[keyword]);
  }
  if (isObject(result.properties)) {
    result.properties = Object.fromEntries(
      Object.entries(result.properties).map(([name, value]) => [name, subschemas(value)]),
    );
  }
  if (!Array.isArray(anyOf)) return result;

  // Google takes nothing beside `anyOf`, so a description moves into each branch.
  const { description, ...rest } = result;
  const described = description === undefined ? {} : { description };
  return { ...rest, anyOf: anyOf.filter(isObject).map((branch) => simplify({ ...described, ...branch })) };
}

function subschemas(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(subschemas);
  return isObject(value) ? simplify(value) : value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
