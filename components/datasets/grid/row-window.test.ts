import fc from "fast-check";
import { expect, test } from "vitest";
import { bodyHeight, ROW_HEIGHT, rowWindow, scrollTopFor } from "./row-window";

test("any row of any dataset can be scrolled wholly into sight, in a body that browsers can draw", () => {
  const totals = fc.oneof(fc.integer({ min: 1, max: 50_000_000 }), fc.constantFrom(1, 20, 468_751, 1_000_000));
  const share = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 1));
  fc.assert(
    fc.property(totals, fc.integer({ min: 200, max: 1200 }), share, share, (total, height, from, to) => {
      const row = Math.round(to * (total - 1));
      const furthest = Math.max(0, bodyHeight(total) - height);
      const scrollTop = Math.min(
        furthest,
        scrollTopFor({ total, height, scrollTop: Math.round(from * furthest) }, row),
      );
      const { seen, drawn, top } = rowWindow({ total, height, scrollTop });
      const onScreen = top + (row - drawn[0]) * ROW_HEIGHT - scrollTop;
      expect(bodyHeight(total)).toBeLessThan(17_000_000);
      expect(row >= seen[0] && row < seen[1] && drawn[1] <= total).toBe(true);
      expect(onScreen).toBeGreaterThanOrEqual(0);
      expect(onScreen + ROW_HEIGHT).toBeLessThanOrEqual(height);
    }),
    { seed: 1, numRuns: 500 },
  );
});
