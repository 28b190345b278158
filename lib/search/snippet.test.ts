import { expect, test } from "vitest";
import { searchTerms } from "./fold";
import { snippetOf } from "./snippet";

function marked(text: string, search: string) {
  const { snippet, marks } = snippetOf(text, searchTerms(search));
  return marks.map((mark) => snippet.slice(...mark));
}

test.each([
  ["Die Straße nach MÜNCHEN", "strasse munchen", ["Straße", "MÜNCHEN"]],
  ["cafe\u0301 au lait", "CAFÉ", ["cafe\u0301"]],
  ["来年度の予算について", "予算", ["予算"]],
  ["ｶﾞｽ料金", "ガス", ["ｶﾞｽ"]],
  ["ガス料金", "カス", []],
  ["งบประมาณประจำปี", "ประมาณ", ["ประมาณ"]],
  ["예산안 검토", "예산", ["예산"]],
  ["المِيزانِيَّة السنوية", "الميزانية", ["المِيزانِيَّة"]],
  ["ΟΔΟΣ Ερμού", "οδός", ["ΟΔΟΣ"]],
  ["İstanbul", "istanbul", ["İstanbul"]],
  ["plan b, then b plan", '"b plan"', ["b plan"]],
])("in %s, %s is found as it is written", (text, search, expected) => {
  expect(marked(text, search)).toEqual(expected);
});

test("a snippet comes from the line with the most terms, around its first one, in whole characters", () => {
  const text = `one\n${"ﬃ😀".repeat(300)} one and two ${"😀".repeat(300)}\ntwo`;
  const { snippet } = snippetOf(text, ["one", "two"]);
  expect(snippet).toMatch(/^….* one and two .*…$/u);
  expect(snippet.isWellFormed()).toBe(true);
  expect(snippet.length).toBeLessThan(190);
});
