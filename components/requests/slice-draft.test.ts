import { describe, expect, it } from "vitest";
import { lockedFieldsOf } from "./access-request";
import { readApproval } from "./read-approval";
import { draftOf, emptyCondition, readDraft } from "./slice-draft";

const fields = [
  { id: "f1", name: "team", type: "text", locked: false },
  { id: "f2", name: "level", type: "integer", locked: false },
  { id: "f3", name: "bonus", type: "decimal", locked: false },
  { id: "f4", name: "salary", type: "decimal", locked: true },
];
const teams = (...values) => ({ kind: "in", field: "f1", values });
const request = (fieldIds, scope) => ({ dataset: { fields }, fields: fieldIds.map((id) => ({ id })), scope });

describe("a form for fields and a scope", () => {
  it("gives the normal form, with the tested fields and a value that is still being typed", () => {
    const conditions = [
      { ...emptyCondition("f2", "range"), low: " 03 " },
      { ...emptyCondition("f1", "in"), values: ["Support"], typed: "Sales " },
    ];
    expect(readDraft({ fieldIds: ["f3"], conditions }, fields).slice).toStrictEqual({
      fieldIds: ["f1", "f2", "f3"],
      scope: [teams("Sales", "Support"), { kind: "range", field: "f2", low: "3" }],
    });
  });

  it.each([
    [emptyCondition("f1", "in"), /Give "team" a value/],
    [emptyCondition("f2", "range"), /needs a lowest or a highest/],
    [{ ...emptyCondition("f2", "range"), low: "5", high: "1" }, /No row can meet/],
    [{ ...emptyCondition("f2", "in"), typed: "three" }, /holds whole numbers/],
    [{ ...emptyCondition("f1", "in"), typed: "x".repeat(1001) }, /at most/],
  ])("refuses a faulty condition, and never reads it as all rows (%#)", (condition, problem) => {
    expect(readDraft({ fieldIds: ["f3"], conditions: [condition] }, fields)).toEqual({
      problem: expect.stringMatching(problem),
    });
  });
});

describe("an approval", () => {
  const asked = request(["f1", "f3"], [teams("Sales", "Support")]);

  it("may hold fewer rows than were asked for, and no others", () => {
    expect(readApproval(asked, draftOf(["f3"], [teams("Sales")])).slice.scope).toEqual([teams("Sales")]);
    expect(readApproval(asked, draftOf(["f3"], [teams("Sales", "Legal")])).problem).toMatch(/only narrow/);
    expect(readApproval(asked, draftOf(["f3"])).problem).toMatch(/only narrow/);
  });

  it("takes a scope that the owner may not see as all rows", () => {
    expect(readApproval(request(["f3"], null), undefined).slice).toEqual({ fieldIds: ["f3"], scope: [] });
  });

  it("has no fields only when a count was all that was asked for", () => {
    expect(readApproval(request([], []), draftOf([])).slice).toEqual({ fieldIds: [], scope: [] });
    expect(readApproval(request(["f3"], []), draftOf([])).problem).toMatch(/at least one field/);
  });

  it("is ruled out by a locked field, whether it is named or tested (P4)", () => {
    expect(lockedFieldsOf(asked)).toEqual([]);
    expect(lockedFieldsOf(request(["f3", "f4"], []))).toEqual([fields[3]]);
    expect(lockedFieldsOf(request(["f3"], [{ kind: "range", field: "f4", low: "1" }]))).toEqual([fields[3]]);
  });
});
