import { InvalidArgumentError } from "commander";

export function parseDollars(text: string): number {
  if (/^(\d{1,9}(\.\d{1,6})?|\.\d{1,6})$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give an amount of dollars with at most six decimals, such as 2.50.");
}

export function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number, in digits alone.");
}
