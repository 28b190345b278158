import { canonicalValue, toCell } from "@/lib/data/values";
import { either, map, optional, type Parser, sequence, token, words } from "./parser";

export interface Quantity {
  /** A string only when a JSON number could not hold it exactly. */
  value: number | string;
  /** Written with k, m or a word such as "million". */
  scaled: boolean;
}

const SPELT = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const TENS = new Map(Object.entries({ fifteen: 15, twenty: 20, thirty: 30, forty: 40, fifty: 50 }));
const EXPONENTS = new Map(Object.entries({ hundred: 2, thousand: 3, million: 6, billion: 9 }));

const spelt = map(words([...SPELT, ...TENS.keys()].join("|")), (word) => TENS.get(word) ?? SPELT.indexOf(word));

/** Digits alone: no sign, separator, currency or scale. */
export const plainInteger = token(({ kind, source }) =>
  kind === "number" && /^\d+$/.test(source) ? Number(source) : undefined,
);

/** How many rows or groups. */
export const howMany = map(
  either(
    spelt,
    token(({ kind, source, text }) => (kind === "number" && /^[\d,]+$/.test(source) ? Number(text) : undefined)),
  ),
  (count) => (count > 0 ? count : undefined),
);

export const quantity: Parser<Quantity> = map(
  sequence(
    either(
      token((each) => (each.kind === "number" ? each : undefined)),
      map(spelt, (value) => ({ text: String(value), source: "" })),
    ),
    optional(words([...EXPONENTS.keys()].join("|"))),
    optional(words("dollars|euros|$|€|£")),
  ),
  ([{ text, source }, scale]) => {
    const canonical = canonicalValue(`${text}e${EXPONENTS.get(scale ?? "") ?? 0}`, "decimal") ?? text;
    const cell = toCell(canonical, "decimal");
    return {
      value: typeof cell === "number" ? cell : canonical,
      scaled: scale !== undefined || /[a-z]$/i.test(source),
    };
  },
);
