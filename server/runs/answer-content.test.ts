import { expect, test } from "vitest";
import { withProduct } from "./answer-content";

const limited = { kind: "rows_limited", datasetId: "d", dataset: "payroll", fields: [] };
const table = { columns: [], rows: [], masked: [], hasMore: false };
const query = (...notices) => [{ table, notices }, [{ kind: "data", datasetId: "d", fieldId: "f1", scope: [] }]];
const approval = [{ widened: "d" }, []];
const noticesAfter = (...steps) =>
  steps.reduce((content, step) => withProduct(content, ...step), { notices: [] }).notices.length;

test("limited rows stay announced until the run has been granted more and has queried again (P5)", () => {
  expect(noticesAfter(query(limited), query())).toBe(1);
  expect(noticesAfter(query(limited), approval)).toBe(1);
  expect(noticesAfter(query(limited), approval, query(limited), query())).toBe(1);
  expect(noticesAfter(query(limited), approval, query())).toBe(0);
});
