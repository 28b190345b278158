import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { AT_ONCE, takeTurn } from "./take-turn";

test("only a few run at once, a failure frees its place, and a long line is refused", async () => {
  let [running, most] = [0, 0];
  const work = async () => {
    most = Math.max(most, ++running);
    await setImmediate();
    running--;
    throw new Error("ran");
  };
  const outcomes = await Promise.all(
    Array.from({ length: 110 }, () => takeTurn("a", work).catch((error) => error.code ?? error.message)),
  );
  expect(most).toBe(AT_ONCE);
  expect(outcomes).toEqual([...Array(104).fill("ran"), ...Array(6).fill("rate_limited")]);
  expect(await takeTurn("a", async () => 1)).toBe(1);
});
