import { z } from "zod";

export const DAY_MS = 86_400_000;
const MOST_DAYS = 366;

export const splits = ["day", "person", "agent", "model"] as const;
export type Split = (typeof splits)[number];

/** The UTC day of a time, as YYYY-MM-DD. */
export function dayOf(time: number | Date): string {
  return new Date(time).toISOString().slice(0, 10);
}

export function daysOf({ from, to }: { from: string; to: string }): string[] {
  const length = (Date.parse(to) - Date.parse(from)) / DAY_MS + 1;
  return Array.from({ length }, (_, at) => dayOf(Date.parse(from) + at * DAY_MS));
}

const day = z.iso.date("Give a day as YYYY-MM-DD.").refine((text) => text >= "2000", "Give a day from 2000 on.");

/** Both days are included. It ends today, and starts with its last day's month, unless told otherwise. */
export const periodSchema = z
  .object({ from: day.optional(), to: day.optional(), by: z.enum(splits).default("day") })
  .transform(({ from, to = dayOf(Date.now()), by }) => ({ from: from ?? `${to.slice(0, 7)}-01`, to, by }))
  .refine(({ from, to }) => from <= to, "The period cannot end before it starts.")
  .refine(
    ({ from, to }) => Date.parse(to) - Date.parse(from) < MOST_DAYS * DAY_MS,
    `A period can be at most ${MOST_DAYS} days long.`,
  );
export type Period = z.infer<typeof periodSchema>;
