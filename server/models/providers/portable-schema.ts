type Schema = Record<string, unknown>;

/** Servers that compile a schema to a grammar spell out each repetition, and refuse long ones. */
const LONGEST_REPETITION = 500;

/**
 * Rewrites a tool's JSON Schema in the subset that all providers take. One form serves all, since an OpenAI-compatible
 * router may pass it to any of them. It can only accept more than the original, which the gate still enforces.
 */
export function portableSchema(schema: Schema): Schema {
  const { $schema, oneOf, anyOf = oneOf, const: constant, ...result } = schema;
  if (constant !== undefined) result.enum = [constant];
  if (Number(result.maxLength) > LONGEST_REPETITION) delete result.maxLength;
  if (Number(result.maxItems) > LONGEST_REPETITION) delete result.maxItems;
  // Google refuses the other formats.
  if (result.format !== "date-time") delete result.format;

  for (const keyword of ["items", "additionalProperties", "allOf"]) {
    if (keyword in result) result[keyword] = subschemas(result[keyword]);
  }
  for (const keyword of ["properties", "definitions", "$defs"]) {
    const named = result[keyword];
    if (!isObject(named)) continue;
    result[keyword] = Object.fromEntries(Object.entries(named).map(([name, value]) => [name, subschemas(value)]));
  }
  if (!Array.isArray(anyOf)) return result;

  // Google takes nothing beside `anyOf`, so a description moves into each branch.
  const { description, ...rest } = result;
  const described = description === undefined ? {} : { description };
  return { ...rest, anyOf: anyOf.filter(isObject).map((branch) => portableSchema({ ...described, ...branch })) };
}

function subschemas(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(subschemas);
  return isObject(value) ? portableSchema(value) : value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
