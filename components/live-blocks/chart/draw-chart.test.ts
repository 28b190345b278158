import { expect, test } from "vitest";
import { amountFormat } from "./draw-chart";

test("an axis of whole amounts labels no fraction", () => {
  const ticks = [0, 0.5, 1, 1500];
  expect(ticks.map(amountFormat([{ y: 1 }, { y: 3 }]))).toEqual(["0", "", "1", "1.5K"]);
  expect(ticks.map(amountFormat([{ y: 1 }, { y: 2.5 }]))).toEqual(["0", "0.5", "1", "1.5K"]);
});
