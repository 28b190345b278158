import { parseRules, RuleSyntaxError } from "@/lib/rules/parse-rules";
import { catalogue } from "../catalogue";
import { checkPolicy, type Findings } from "./check-policy";
import type { PolicyTexts } from "./current-policy";
import { PolicyError } from "./problem";

function checkRules(text: string): Findings {
  try {
    return { errors: [], warnings: parseRules(text).warnings };
  } catch (error) {
    if (!(error instanceof RuleSyntaxError)) throw error;
    const { line, column, fault } = error;
    return { errors: [{ line, column, message: fault }], warnings: [] };
  }
}

export async function checkTexts({ cedar, rules }: PolicyTexts): Promise<Record<keyof PolicyTexts, Findings>> {
  return { cedar: await checkPolicy(cedar, catalogue()), rules: checkRules(rules) };
}

/** Throws the first error. */
export async function requireValid({ cedar, rules }: PolicyTexts): Promise<void> {
  const [problem] = (await checkPolicy(cedar, catalogue())).errors;
  if (problem) throw new PolicyError(problem);
  parseRules(rules);
}
