function inUnit(amount: number, unit: string, unitDisplay: "short" | "long"): string {
  return amount.toLocaleString("en", { style: "unit", unit, unitDisplay, maximumFractionDigits: 1 });
}

export function describeBytes(bytes: number): string {
  return bytes < 1e9 ? inUnit(bytes / 1e6, "megabyte", "short") : inUnit(bytes / 1e9, "gigabyte", "short");
}

const SPANS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

export function describeSeconds(seconds: number): string {
  const [unit, length] = SPANS.find(([, each]) => seconds >= 2 * each) ?? ["second", 1];
  return inUnit(Math.floor(seconds / length), unit, "long");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
