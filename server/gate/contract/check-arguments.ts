import { Ajv, type ErrorObject } from "ajv";
import { z } from "zod";
import { cleanIdentifier, cleanJson } from "@/lib/clean-text";
import { checkDepth, checkStorable } from "@/lib/storable";
import { BadValue, naming } from "./check-values";
import { cleanArgument, type Parameters } from "./parameters";

const ajv = new Ajv({ allowUnionTypes: true });

/** Where several shapes are possible each one complains, and the deepest complaints are the ones that help. */
function explain(errors: ErrorObject[]): string {
  const depth = Math.max(...errors.map(({ instancePath }) => instancePath.split("/").length));
  const deepest = errors.filter(({ instancePath }) => instancePath.split("/").length === depth);
  const complaints = deepest.map(({ instancePath, message = "is not valid", keyword, params }) => {
    const detail =
      keyword === "enum" || keyword === "additionalProperties" ? ` (${Object.values(params).join(", ")})` : "";
    return `arguments${instancePath} ${message}${detail}`;
  });
  return [...new Set(complaints)].slice(0, 5).join("; ");
}

function clean(parameters: Parameters, given: unknown, mixedScripts: Set<string>): unknown {
  checkDepth(given);
  if (typeof given !== "object" || given === null || Array.isArray(given)) return cleanJson(given);
  return Object.fromEntries(
    Object.entries(given).map(([key, value]) => {
      const name = cleanIdentifier(key);
      const parameter = Object.hasOwn(parameters, name) ? parameters[name] : undefined;
      return [name, parameter ? cleanArgument(parameter, name, value, () => mixedScripts.add(name)) : null];
    }),
  );
}

export interface ArgumentChecker {
  /** JSON Schema, draft 7. The schema that a model is shown is the one that its arguments are checked against. */
  schema: Record<string, unknown>;
  /** Cleans first, so that nothing hidden can split what a check looks for. Throws `BadValue`. */
  check: (given: unknown, verbatim: boolean) => { args: Record<string, unknown>; mixedScripts: string[] };
}

export function argumentChecker(parameters: Parameters): ArgumentChecker {
  const shape = Object.fromEntries(Object.entries(parameters).map(([name, { schema }]) => [name, schema]));
  const schema: Record<string, unknown> = z.toJSONSchema(z.strictObject(shape), { target: "draft-7", io: "input" });
  const fits = ajv.compile<Record<string, unknown>>(schema);
  return {
    schema,
    check(given, verbatim) {
      const mixedScripts = new Set<string>();
      const args = verbatim ? structuredClone(given) : clean(parameters, given, mixedScripts);
      checkStorable(args);
      if (!fits(args)) throw new BadValue(explain(fits.errors ?? []));
      for (const [name, { check }] of Object.entries(parameters)) {
        const value = args[name];
        if (check && typeof value === "string") args[name] = naming(name, () => check(cleanIdentifier(value)));
      }
      return { args, mixedScripts: [...mixedScripts] };
    },
  };
}
