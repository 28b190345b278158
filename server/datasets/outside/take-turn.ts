import { CarrelError } from "@/lib/errors";

export const AT_ONCE = 4;
const MAX_WAITING = 100;

const lines = new Map<string, { running: number; waiting: (() => void)[] }>();

/** Runs a few pieces of work with the same key at a time, and the rest in order of arrival. */
export async function takeTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
  const line = lines.get(key) ?? { running: 0, waiting: [] };
  lines.set(key, line);
  if (line.waiting.length >= MAX_WAITING) {
    throw new CarrelError("rate_limited", "Too many queries are waiting for the outside database. Try again shortly.");
  }
  if (line.running < AT_ONCE) line.running++;
  else await new Promise<void>((resolve) => line.waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = line.waiting.shift();
    if (next) next();
    else if (--line.running === 0) lines.delete(key);
  }
}
